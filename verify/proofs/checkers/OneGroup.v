(** The checkers speak of groups. Words with no labels are one group. *)

From Coq Require Import List.
From Binequal Require Import Spec.
Import ListNotations.

Lemma separates_one insertable gaps words :
  separates insertable gaps [words] <-> equalizes insertable gaps words.
Proof.
  split; [intros [H _]; now inversion H|]. intros H. split; [auto | repeat constructor].
Qed.

Lemma witness insertable words (P : list word -> Prop) :
  (exists gaps, separates insertable gaps [words] /\ P gaps) ->
  exists gaps, equalizes insertable gaps words /\ P gaps.
Proof. intros (gaps & H%separates_one & HP). now exists gaps. Qed.

Lemma bound insertable words (P : list word -> Prop) :
  (forall gaps, separates insertable gaps [words] -> P gaps) ->
  forall gaps, equalizes insertable gaps words -> P gaps.
Proof. intros H gaps Hgaps. now apply H, separates_one. Qed.

Lemma refutation insertable words :
  ~ (exists gaps, separates insertable gaps [words]) -> ~ equalizable insertable words.
Proof. intros H [gaps Hgaps]. apply H. exists gaps. now apply separates_one. Qed.
