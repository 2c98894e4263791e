(** Checking a "yes": make the insertion, and compare the words.

    The gaps come as runs of a letter. Each padded word, turned by its offset, must be the first
    padded word of its group. Two rotations of one word are rotations of each other, so the gaps
    equalize each group. For the same reason, two groups are apart if their first words are. *)

From Coq Require Import Bool List ZArith.
From Binequal Require Import Spec.
Import ListNotations.

Definition member (letters : list nat) (a : nat) : bool := existsb (Nat.eqb a) letters.

Lemma member_spec letters a : member letters a = true <-> In a letters.
Proof.
  unfold member. rewrite existsb_exists. split.
  - now intros (b & H & ->%Nat.eqb_eq).
  - exists a. now rewrite Nat.eqb_refl.
Qed.

Fixpoint same (u v : word) : bool :=
  match u, v with
  | [], [] => true
  | a :: u, b :: v => if a =? b then same u v else false
  | _, _ => false
  end.

Lemma same_spec u : forall v, same u v = true <-> u = v.
Proof.
  induction u as [|a u IH]; intros [|b v]; simpl; try easy.
  destruct (Nat.eqb_spec a b); [rewrite IH|]; split; congruence.
Qed.

(** * Rotations *)

Definition turn (r : nat) (w : word) : word := skipn r w ++ firstn r w.

Lemma turn_rotation r w : rotation w (turn r w).
Proof. exists (firstn r w), (skipn r w). now rewrite firstn_skipn. Qed.

(** Two rotations of one word are rotations of each other. *)
Lemma common_rotation u v w : rotation u w -> rotation v w -> rotation u v.
Proof.
  intros (a & b & -> & ->) (c & e & -> & H). apply app_eq_app in H as (l & [[-> ->]|[-> ->]]).
  - exists (a ++ e), l. now rewrite <- !app_assoc.
  - exists l, (c ++ b). now rewrite <- !app_assoc.
Qed.

(** Whether v is u, followed by the reverse of [before]. *)
Fixpoint spells (u before v : word) : bool :=
  match u, v with
  | [], _ => same (rev_append before []) v
  | a :: u, b :: v => if a =? b then spells u before v else false
  | _, [] => false
  end.

Lemma spells_spec before u : forall v, spells u before v = true <-> u ++ rev before = v.
Proof.
  induction u as [|a u IH]; intros v; simpl; [now rewrite same_spec, rev_alt|].
  destruct v as [|b v]; [easy|]. destruct (Nat.eqb_spec a b); [rewrite IH|]; split; congruence.
Qed.

Fixpoint rotates (before u v : word) : bool :=
  if spells u before v then true else
  match u with [] => false | a :: u => rotates (a :: before) u v end.

Lemma rotates_spec v u : forall before,
  rotates before u v = true <-> exists a b, u = a ++ b /\ v = b ++ rev before ++ a.
Proof.
  induction u as [|c u IH]; intros before; cbn [rotates]; destruct spells eqn:E.
  1, 3: apply spells_spec in E as <-; split; [|easy]; intros _; eexists [], _.
  1, 2: split; [reflexivity | now rewrite app_nil_r].
  all: rewrite <- not_true_iff_false, spells_spec in E.
  - split; [easy|]. intros ([|] & [|] & [=] & ->). now rewrite app_nil_r in E.
  - rewrite IH. simpl. split.
    + intros (a & b & -> & ->). exists (c :: a), b. now rewrite <- app_assoc.
    + intros ([|d a] & b & H & ->); [now rewrite H, app_nil_r in E|].
      injection H as <- ->. exists a, b. now rewrite <- app_assoc.
Qed.

Lemma rotation_sym u v : rotation u v -> rotation v u.
Proof. intros (a & b & -> & ->). now exists b, a. Qed.

(** * Groups *)

(** The word whose padded length is stated. *)
Definition first_word (groups : list (list word)) : word := hd [] (hd [] groups).

(** Each padded word of the group is a rotation of its first. *)
Definition alike (gaps group : list word) : Prop :=
  forall w, In w group -> rotation (pad gaps w) (pad gaps (hd [] group)).

(** Whether the first words of two groups are not rotations of each other. *)
Definition firsts_differ (gaps g h : list word) : bool :=
  match g, h with u :: _, v :: _ => negb (rotates [] (pad gaps u) (pad gaps v)) | _, _ => true end.

Fixpoint all_differ (gaps : list word) (groups : list (list word)) : bool :=
  match groups with
  | [] => true
  | g :: later => forallb (firsts_differ gaps g) later && all_differ gaps later
  end.

(** The first words speak for their groups. *)
Lemma firsts_differ_spec gaps g h : alike gaps g -> alike gaps h ->
  firsts_differ gaps g h = true <-> apart gaps g h.
Proof.
  intros Hg Hh. destruct g as [|u g], h as [|v h]; try easy. cbn [firsts_differ].
  rewrite negb_true_iff, <- not_true_iff_false, rotates_spec. split.
  - intros H s t Hs%Hg Ht%Hh Hst. apply H, (common_rotation _ _ (pad gaps s)).
    + now apply rotation_sym.
    + apply (common_rotation _ _ (pad gaps t)); [now apply rotation_sym | assumption].
  - intros H. apply (H u v); now left.
Qed.

Lemma all_differ_spec gaps groups : Forall (alike gaps) groups ->
  all_differ gaps groups = true <-> ForallOrdPairs (apart gaps) groups.
Proof.
  induction 1 as [|g later Hg Hlater IH]; [split; constructor|].
  cbn [all_differ]. rewrite andb_true_iff, forallb_forall, IH. rewrite Forall_forall in Hlater.
  split.
  - intros [H Hothers]. constructor; [|assumption].
    apply Forall_forall. intros h Hh. apply firsts_differ_spec; auto.
  - inversion 1 as [|? ? Hfirst Hothers]. rewrite Forall_forall in Hfirst. split; [|assumption].
    intros h Hh. apply firsts_differ_spec; auto.
Qed.

Lemma separates_intro insertable gaps groups : forallb (forallb (member insertable)) gaps = true ->
  Forall (alike gaps) groups -> all_differ gaps groups = true ->
  separates (fun c => In c insertable) gaps groups.
Proof.
  intros Hletters Halike Hdiffer. split; [|now apply all_differ_spec].
  revert Halike. apply Forall_impl. intros g Hg. split; [|eauto using common_rotation].
  rewrite forallb_forall in Hletters. apply Forall_forall. intros gap Hgap%Hletters.
  rewrite forallb_forall in Hgap. apply Forall_forall. intros a Ha. now apply member_spec, Hgap.
Qed.

(** * The checker *)

Inductive run := Run (letter : nat) (count : N).

Definition spell (runs : list run) : word :=
  flat_map (fun '(Run a count) => N.iter count (cons a) []) runs.

Fixpoint all_pairs {A B} (test : A -> B -> bool) (l : list A) (k : list B) : bool :=
  match l, k with
  | [], [] => true
  | a :: l, b :: k => test a b && all_pairs test l k
  | _, _ => false
  end.

Lemma all_pairs_left {A B} (test : A -> B -> bool) l : forall k, all_pairs test l k = true ->
  forall a, In a l -> exists b, test a b = true.
Proof.
  induction l as [|c l IH]; intros [|b k]; try easy. intros [Hc Hl]%andb_prop a [<-|Ha]; eauto.
Qed.

Definition check (insertable : list nat) (groups : list (list word)) (L : Z)
    (runs : list (list run)) (offsets : list (list Z)) : bool :=
  let gaps := map spell runs in
  let turned w offset := turn (Z.to_nat (offset mod Z.max L 1)) (pad gaps w) in
  let agree group :=
    let first := pad gaps (hd [] group) in
    all_pairs (fun w offset => same (turned w offset) first) group in
  forallb (forallb (member insertable)) gaps
  && (Z.of_nat (length (pad gaps (first_word groups))) =? L)%Z
  && all_pairs agree groups offsets
  && all_differ gaps groups.

Theorem sound runs offsets insertable groups L : check insertable groups L runs offsets = true ->
  exists gaps, separates (fun c => In c insertable) gaps groups /\
    Z.of_nat (length (pad gaps (first_word groups))) = L.
Proof.
  unfold check. rewrite !andb_true_iff, Z.eqb_eq. intros [[[Hletters HL] Hagree] Hdiffer].
  exists (map spell runs). split; [apply separates_intro|]; try assumption.
  apply Forall_forall. intros g (of_g & Hg)%(all_pairs_left _ _ _ Hagree).
  intros w (offset & <-%same_spec)%(all_pairs_left _ _ _ Hg). apply turn_rotation.
Qed.
