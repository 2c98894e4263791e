(** Two words as one list of columns, and what keeps such a pair equalizable.

    A simultaneous insertion into two words inserts columns (a, a). In this form it is plain that
    one may swap the words, reverse or rotate the columns, and rename the letters. *)

From Coq Require Import List.
From Binequal Require Import Spec ListFacts Queues Witnesses.
Import ListNotations.

(** The two words of a list of columns. *)
Definition rows (w : list (nat * nat)) : list word := [map fst w; map snd w].

Inductive extends (insertable : nat -> Prop) : list (nat * nat) -> list (nat * nat) -> Prop :=
| extends_nil : extends insertable [] []
| extends_keep c w W : extends insertable w W -> extends insertable (c :: w) (c :: W)
| extends_insert a w W :
    insertable a -> extends insertable w W -> extends insertable w ((a, a) :: W).

Section Extending.
  Context {insertable : nat -> Prop}.
  Local Hint Constructors extends : core.

  Lemma extends_refl w : extends insertable w w.
  Proof. induction w; auto. Qed.

  Lemma extends_app w W w' W' :
    extends insertable w W -> extends insertable w' W' -> extends insertable (w ++ w') (W ++ W').
  Proof. induction 1; simpl; auto. Qed.

  Lemma extends_rev w W : extends insertable w W -> extends insertable (rev w) (rev W).
  Proof.
    induction 1; simpl; [auto | | rewrite <- (app_nil_r (rev w))]; apply extends_app; auto.
  Qed.

  Lemma extends_split W : forall w w', extends insertable (w ++ w') W ->
    exists V V', W = V ++ V' /\ extends insertable w V /\ extends insertable w' V'.
  Proof.
    induction W as [|c W IH]; intros [|b w] w' H.
    - exists [], []. auto.
    - inversion H.
    - exists [], (c :: W). auto.
    - inversion H as [|? ? ? Hrest|a ? ? Ha Hrest]; subst;
        [apply IH in Hrest | apply (IH (b :: w)) in Hrest];
        destruct Hrest as (V & V' & -> & HV & HV'); eexists (_ :: V), V'; simpl; auto.
  Qed.

  Lemma gaps_extend gaps : Forall (Forall insertable) gaps -> forall w,
    exists W, extends insertable w W /\
      pad gaps (map fst w) = map fst W /\ pad gaps (map snd w) = map snd W.
  Proof.
    induction 1 as [|gap later Hgap _ IH]; intros w; [exists w; auto using extends_refl|].
    induction Hgap as [|a gap Ha _ (W & HW & Hu & Hv)].
    - destruct w as [|c w]; [exists []; auto|].
      destruct (IH w) as (W & HW & Hu & Hv). exists (c :: W). simpl. rewrite Hu, Hv. auto.
    - exists ((a, a) :: W). destruct w; simpl in *; rewrite <- Hu, <- Hv; auto.
  Qed.

  Lemma extension_has_gaps w W : extends insertable w W ->
    exists gap later, Forall (Forall insertable) (gap :: later) /\
      pad (gap :: later) (map fst w) = map fst W /\ pad (gap :: later) (map snd w) = map snd W.
  Proof.
    induction 1 as [|c w W _ IH|a w W Ha _ IH]; [exists [], []; auto|..];
      destruct IH as (gap & later & Hgaps & Hu & Hv); cbn [map fst snd]; rewrite <- Hu, <- Hv.
    - exists [], (gap :: later). auto.
    - exists (a :: gap), later. inversion Hgaps. destruct w; auto.
  Qed.

  Theorem equalizable_rows w : equalizable insertable (rows w) <->
    exists W, extends insertable w W /\ rotation (map fst W) (map snd W).
  Proof.
    split.
    - intros (gaps & Hgaps & Hrotation). destruct (gaps_extend gaps Hgaps w) as (W & HW & Hu & Hv).
      exists W. rewrite <- Hu, <- Hv. split; [|apply Hrotation]; simpl; auto.
    - intros (W & (gap & later & Hgaps & Hu & Hv)%extension_has_gaps & Hrotation).
      exists (gap :: later). apply equalizes_pair; congruence.
  Qed.
End Extending.

(** * Symmetries *)

Lemma swap_words insertable u v : equalizable insertable [u; v] -> equalizable insertable [v; u].
Proof.
  intros (gaps & Hgaps & Hrotation). exists gaps. split; [assumption|].
  intros s t Hs Ht. apply Hrotation; simpl in *; tauto.
Qed.

Lemma reverse_columns insertable w :
  equalizable insertable (rows w) -> equalizable insertable (rows (rev w)).
Proof.
  rewrite !equalizable_rows. intros (W & HW & a & b & Hu & Hv).
  exists (rev W). split; [now apply extends_rev|].
  exists (rev b), (rev a). now rewrite !map_rev, Hu, Hv, !rev_app_distr.
Qed.

Lemma rotate_columns insertable w w' :
  equalizable insertable (rows (w ++ w')) -> equalizable insertable (rows (w' ++ w)).
Proof.
  rewrite !equalizable_rows. intros (W & (V & V' & -> & HV & HV')%extends_split & Hrotation).
  exists (V' ++ V). split; [now apply extends_app|]. rewrite !map_app in *.
  apply common_rotation with (map snd V ++ map snd V'); [|now eexists _, _].
  apply common_rotation with (map fst V ++ map fst V'); [now eexists _, _|].
  destruct Hrotation as (a & b & Hu & Hv). now exists b, a.
Qed.

(** * Letters *)

Lemma pad_map (f : nat -> nat) gaps :
  forall w, pad (map (map f) gaps) (map f w) = map f (pad gaps w).
Proof.
  induction gaps as [|gap later IH]; intros [|a w]; simpl; try easy. now rewrite map_app, IH.
Qed.

Lemma rename_letters (f : nat -> nat) (old new : nat -> Prop) words :
  (forall a, old a -> new (f a)) -> equalizable old words -> equalizable new (map (map f) words).
Proof.
  intros Hnew (gaps & Hgaps & Hrotation). exists (map (map f) gaps). split.
  - apply Forall_map. revert Hgaps. apply Forall_impl. intros gap Hgap.
    apply Forall_map. revert Hgap. now apply Forall_impl.
  - intros ? ? (u & <- & Hu)%in_map_iff (v & <- & Hv)%in_map_iff. rewrite !pad_map.
    destruct (Hrotation u v Hu Hv) as (a & b & -> & ->). rewrite !map_app. now eexists _, _.
Qed.

Lemma allow_more (old new : nat -> Prop) words :
  (forall a, old a -> new a) -> equalizable old words -> equalizable new words.
Proof.
  intros Hnew (gaps & Hgaps & Hrotation). exists gaps. split; [|assumption].
  revert Hgaps. apply Forall_impl. intros gap. now apply Forall_impl.
Qed.
