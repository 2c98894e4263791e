(** A pair of binary words as a path.

    Read the pair by columns. A 1 of the lower word closes an arc, and then a 1 of the upper word
    opens one. The height before a column is the number of open arcs. If the words have equal
    weight, the path ends at the height at which it began. It can then be lowered until it is
    grounded: no arc passes over one of its columns. *)

From Coq Require Import Arith Lia List.
From Binequal Require Import Spec.
Import ListNotations.

#[local] Coercion Nat.b2n : bool >-> nat.

(** * Columns *)

Definition column : Type := bool * bool.

Definition upper (w : list column) : word := map (fun c : column => Nat.b2n (fst c)) w.
Definition lower (w : list column) : word := map (fun c : column => Nat.b2n (snd c)) w.

(** Two binary words of one length are the rows of a list of columns. *)
Lemma columns_of n : forall u v, binary n u -> binary n v ->
  exists w, length w = n /\ upper w = u /\ lower w = v.
Proof.
  induction n as [|n IH]; intros [|a u] [|b v] [Hu Bu] [Hv Bv]; try easy; [now exists []|].
  apply Forall_cons_iff in Bu as [Ha Bu], Bv as [Hb Bv].
  destruct (IH u v) as (w & <- & <- & <-); [split; auto..|].
  exists ((a =? 1, b =? 1) :: w). simpl.
  destruct a as [|[|]], b as [|[|]]; auto; lia.
Qed.

Lemma weight_cons (a : bool) u : weight (Nat.b2n a :: u) = a + weight u.
Proof. now destruct a. Qed.

Lemma weight_app u v : weight (u ++ v) = weight u + weight v.
Proof. apply count_occ_app. Qed.

(** * Paths *)

(** [path h w hs e]: from height h, the columns w have the heights hs, and lead to height e. *)
Inductive path : nat -> list column -> list nat -> nat -> Prop :=
| path_end h : path h [] [] h
| path_column (a b : bool) over w hs e :
    path (a + over) w hs e -> path (b + over) ((a, b) :: w) (b + over :: hs) e.

(** The number of columns at height 0. *)
Fixpoint lows (hs : list nat) : nat :=
  match hs with [] => 0 | h :: rest => (h =? 0) + lows rest end.

Lemma lows_app hs hs' : lows (hs ++ hs') = lows hs + lows hs'.
Proof. induction hs; simpl; lia. Qed.

(** Paths can be joined. *)
Lemma path_app h w hs m w' hs' e :
  path h w hs m -> path m w' hs' e -> path h (w ++ w') (hs ++ hs') e.
Proof. induction 1; simpl; auto using path. Qed.

(** A path rises by the difference of the weights. *)
Lemma path_rise h w hs e : path h w hs e -> e + weight (lower w) = h + weight (upper w).
Proof. induction 1 as [|[|] [|]]; unfold weight in *; simpl in *; lia. Qed.

(** From high enough, any columns make a path. *)
Lemma high_path w : forall h, length w <= h -> exists hs e, path h w hs e.
Proof.
  induction w as [|[a b] w IH]; simpl; intros h Hh; [eauto using path|].
  assert (b <= 1) by (destruct b; auto).
  destruct (IH (a + (h - b))) as (hs & e & Hpath); [lia|].
  replace h with (b + (h - b)) by lia. eauto using path.
Qed.

(** * Grounded paths *)

(** No arc passes over one of the columns, (a, b): the height is b before it, and a after it. *)
Inductive grounded (h : nat) : list column -> list nat -> nat -> Prop :=
| grounded_at (a b : bool) w hs w' hs' e : path h w hs b -> path a w' hs' e ->
    grounded h (w ++ (a, b) :: w') (hs ++ Nat.b2n b :: hs') e.

(** A grounded path is a path. *)
Lemma grounded_path h w hs e : grounded h w hs e -> path h w hs e.
Proof.
  intros [a b w1 hs1 w2 hs2 e' H1 H2]. apply (path_app _ _ _ _ _ _ _ H1).
  rewrite <- (Nat.add_0_r b). constructor. now rewrite Nat.add_0_r.
Qed.

(** A path that is not grounded can be lowered. *)
Lemma grounded_or_lowered h w hs e : path h w hs e ->
  grounded h w hs e \/ exists hs', path (h - 1) w hs' (e - 1).
Proof.
  induction 1 as [h|a b over w hs e Hpath IH]; [eauto using path|].
  destruct over as [|over]; [|destruct IH as [[a' b' w1 hs1 w2 hs2 e' H1 H2]|[hs' IH]]].
  - left. rewrite Nat.add_0_r in *. apply (grounded_at _ a b [] []); auto using path.
  - left. apply (grounded_at _ a' b' (_ :: w1) (_ :: hs1)); auto using path.
  - right. replace (b + S over - 1) with (b + over) by lia.
    replace (a + S over - 1) with (a + over) in IH by lia. eauto using path.
Qed.

(** Words of equal weight make a grounded path that ends where it began. *)
Theorem grounded_cycle w : w <> [] -> weight (upper w) = weight (lower w) ->
  exists h hs, grounded h w hs h.
Proof.
  intros Hw Hweight. destruct (high_path w _ (le_n _)) as (hs & h & Hpath).
  replace (length w) with h in Hpath by (apply path_rise in Hpath; lia).
  revert hs Hpath. induction h as [|h IH]; intros hs Hpath.
  - exists 0, hs. inversion Hpath as [|a b over w' hs' e H E]; [congruence|]. subst.
    destruct b, over; try easy. rewrite Nat.add_0_r in H.
    apply (grounded_at _ a false [] []); auto using path.
  - destruct (grounded_or_lowered _ _ _ _ Hpath) as [|[hs' H]]; [eauto|].
    simpl in H. rewrite Nat.sub_0_r in H. eauto.
Qed.
