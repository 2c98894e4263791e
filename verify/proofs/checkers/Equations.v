(** Equations between positions, and when the order of the columns contradicts them.

    An equation says that column c, moved by some shifts, is column e after z whole turns. As
    columns and shifts are less than a turn, z has only a few possible values. A weighted sum of
    true equations is 0. It cannot be, if it is made of the gaps between the columns, the shifts,
    and the shifts' distances to a whole turn, with no negative weight and enough positive ones. *)

From Coq Require Import Bool Lia List ZArith.
From Binequal Require Import Sums.
Import ListNotations.
Local Open Scope Z_scope.

Inductive equation := Equation (c e : nat) (shifts : list Z) (z : Z).

(** The weights of the positions, of the shifts, and of the length. *)
Inductive form := Form (xs ds : list Z) (turns : Z).

Fixpoint weighted (multipliers : list Z) (equations : list equation) (total : form) : form :=
  match multipliers, equations, total with
  | k :: ks, Equation c e shifts z :: later, Form xs ds turns =>
    weighted ks later
      (if k =? 0 then total
       else Form (bump c k (bump e (- k) xs)) (add_times k shifts ds) (turns - k * z))
  | _, _, _ => total
  end.

Definition between (low high : Z) : list Z :=
  map (fun i => low + Z.of_nat i) (seq 0 (Z.to_nat (high + 1 - low))).

Lemma in_between low high z : low <= z <= high -> In z (between low high).
Proof.
  intros H. apply in_map_iff. exists (Z.to_nat (z - low)). rewrite in_seq. lia.
Qed.

(** Each way for column c, moved by the shifts, to be column e. The first shift is always 0. *)
Definition landings (c : nat) (shifts : list Z) (e : nat) : list equation :=
  let least := negatives (tl shifts) in
  let most := positives (tl shifts) in
  map (Equation c e shifts)
    match (c ?= e)%nat with
    | Lt => between least (most - 1)
    | Eq => between (Z.min (least + 1) 0) (Z.max (most - 1) 0)
    | Gt => between (least + 1) most
    end.

Definition against_order (n : nat) '(Form xs ds turns) : bool :=
  let falling := negatives (tl ds) in
  let weights := on_gaps (turns + falling) xs in
  (length xs =? n)%nat && (sum xs =? 0) && forallb (Z.leb 0) weights && (falling <? sum weights).

(** Whether the form is scale times a whole number of turns. *)
Definition only_turns (scale : Z) '(Form xs ds turns) : bool :=
  forallb (Z.eqb 0) xs && forallb (Z.eqb 0) (tl ds) && (turns mod scale =? 0).

Record ordered (n : nat) (L : Z) (x d : nat -> Z) : Prop := {
  within_turn : forall c, (c < n)%nat -> 0 <= x c < L;
  in_order : forall c e, (c < e < n)%nat -> x c < x e;
  first_unshifted : d 0%nat = 0;
  shift_within_turn : forall j, 0 <= d j < L
}.

Section Meaning.
  Context (L : Z) (x d : nat -> Z).

  Definition holds '(Equation c e shifts z) : Prop := x c + dot shifts d = x e + z * L.

  Definition value '(Form xs ds turns) : Z := dot xs x + dot ds d + turns * L.

  (** True equations add nothing. *)
  Lemma value_weighted equations : Forall holds equations ->
    forall multipliers total, value (weighted multipliers equations total) = value total.
  Proof.
    induction 1 as [|[c e shifts z] later H _ IH]; intros [|k ks] [xs ds turns]; try easy.
    cbn [weighted]. rewrite IH. destruct (k =? 0); [easy|]. simpl in *.
    rewrite !dot_bump, dot_add_times. nia.
  Qed.

  Context {n} (O : ordered n L x d).

  Lemma shifts_bounds v : negatives (tl v) * (L - 1) <= dot v d <= positives (tl v) * (L - 1).
  Proof.
    destruct O as [_ _ Hfirst Hd], v as [|a v]; [easy|]. simpl. rewrite Hfirst, Z.mul_0_r.
    apply dot_bounds. intros j. specialize (Hd (S j)). lia.
  Qed.

  (** No true equation is missing from the landings. *)
  Lemma landings_complete c e shifts z : (c < n)%nat -> (e < n)%nat ->
    holds (Equation c e shifts z) -> Exists holds (landings c shifts e).
  Proof.
    intros Hc He H. apply Exists_exists. exists (Equation c e shifts z). split; [|assumption].
    apply in_map. simpl in H. pose proof (shifts_bounds shifts). pose proof (signs (tl shifts)).
    destruct O as [Hx Horder _ _]. pose proof (Hx c Hc). pose proof (Hx e He).
    destruct (Nat.compare_spec c e) as [->|Hce|Hce]; apply in_between.
    - split; [apply Z.min_le_iff | apply Z.max_le_iff]; nia.
    - specialize (Horder c e (conj Hce He)). nia.
    - specialize (Horder e c (conj Hce Hc)). nia.
  Qed.

  (** Close the circle with a column n, one turn after column 0, and sum by Abel. *)
  Lemma against_order_positive f : (0 < n)%nat -> against_order n f = true -> 0 < value f.
  Proof.
    destruct f as [xs ds turns]. simpl. intros Hn.
    rewrite !andb_true_iff, Nat.eqb_eq, Z.eqb_eq, Z.ltb_lt. intros [[[Hlen Hsum] Hgaps] Hstrict].
    pose proof (shifts_bounds ds) as [Hd _]. destruct O as [Hx Horder _ _].
    apply (abel _ _ (fun c => if lt_dec c n then x c else x 0%nat + L)) in Hgaps.
    - rewrite (dot_ext _ _ x), Hsum in Hgaps by (intros c Hc; destruct (lt_dec c n); lia).
      destruct (lt_dec (length xs) n), (lt_dec 0 n); lia.
    - intros c Hc. pose proof (Hx c). pose proof (Hx 0%nat). specialize (Horder c (S c)).
      destruct (lt_dec c n), (lt_dec (S c) n); lia.
  Qed.

  Lemma only_turns_value scale f : 0 < scale -> only_turns scale f = true ->
    exists z, value f = scale * (z * L).
  Proof.
    destruct f as [xs ds turns]. unfold only_turns, value. rewrite !andb_true_iff, Z.eqb_eq.
    intros Hscale [[Hxs Hds] [z ->]%Z.mod_divide]; [exists z|lia].
    rewrite (dot_zero xs Hxs). destruct ds as [|a ds]; simpl; [lia|].
    rewrite (dot_zero ds Hds), (first_unshifted _ _ _ _ O). lia.
  Qed.
End Meaning.
