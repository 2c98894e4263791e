(** A permutation splits into closed walks.

    Let each column have a step to a next one, so that each is also the next of one column. Follow
    the steps from any column. The walk can always go on until it is back at its start, and the
    columns that it leaves over are again permuted.

    Let the steps be of two kinds, links and free steps. If the links have no cycle, every closed
    walk has a free step, and can be started just after it. *)

From Coq Require Import Lia List Permutation Relations.
From Binequal Require Import ListFacts.
Import ListNotations.

(** [walk step s W t]: the steps lead from s to t, and W lists the columns that they leave. *)
Inductive walk (step : nat -> nat -> Prop) : nat -> list nat -> nat -> Prop :=
| walk_nil t : walk step t [] t
| walk_cons s next W t : step s next -> walk step next W t -> walk step s (s :: W) t.

Lemma walk_app step s W t W' r : walk step s W t -> walk step t W' r -> walk step s (W ++ W') r.
Proof. induction 1; simpl; eauto using walk_cons. Qed.

(** Let the steps from P to Q permute the columns, but for one more start at s and end at t. Then
    some of them are a walk from s to t, and the others permute the columns that are left. *)
Lemma open_walk step t size : forall P Q s, length P < size ->
  Forall2 step P Q -> Permutation (s :: Q) (t :: P) ->
  exists W P' Q', walk step s W t /\ Permutation P (W ++ P') /\
    Forall2 step P' Q' /\ Permutation Q' P'.
Proof.
  induction size as [|size IH]; intros P Q s Hsize Hsteps Hperm; [lia|].
  destruct (Permutation_in s Hperm (in_eq _ _)) as [->|(P1 & P2 & ->)%in_split].
  - exists [], P, Q. eauto 6 using walk_nil, Permutation_cons_inv.
  - apply Forall2_app_inv_l in Hsteps as (Q1 & Q2' & Hbefore & Hafter & ->).
    inversion Hafter as [|? next ? Q2 Hstep Hrest]; subst.
    destruct (IH (P1 ++ P2) (Q1 ++ Q2) next) as (W & P' & Q' & HW & HP & Hleft).
    + rewrite length_of_app in *. simpl in Hsize. lia.
    + now apply Forall2_app.
    + rewrite Permutation_middle. exact (Permutation_cons_app_inv (t :: P1) P2 Hperm).
    + exists (s :: W), P', Q'. split; [eauto using walk_cons|]. split; [|assumption].
      rewrite <- Permutation_middle. now apply perm_skip.
Qed.

Section Kinds.
  Context (link free : nat -> nat -> Prop).
  Context (no_cycle : forall c, ~ clos_trans nat link c c).

  Definition either (c e : nat) : Prop := link c e \/ free c e.

  (** The columns of a closed walk whose last step is free. *)
  Inductive closed_walk : list nat -> Prop :=
  | closes s W t : walk either s W t -> free t s -> closed_walk (W ++ [t]).

  Lemma links_or_free s W t : walk either s W t ->
    clos_refl_trans nat link s t \/
    exists W1 c e W2, W = W1 ++ c :: W2 /\ walk either s W1 c /\ free c e /\ walk either e W2 t.
  Proof.
    induction 1 as [t|s next W t [Hlink|Hfree] HW IH]; [left; apply rt_refl | |].
    - destruct IH as [Hlinks|(W1 & c & e & W2 & -> & HW1 & Hrest)]; [left|right].
      + eauto using rt_trans, rt_step.
      + exists (s :: W1), c, e, W2. repeat split; try easy.
        apply walk_cons with next; [now left | easy].
    - right. exists [], s, next, W. auto using walk_nil.
  Qed.

  Lemma end_on_free_step s W t : walk either s W t -> either t s ->
    exists C, closed_walk C /\ Permutation (t :: W) C.
  Proof.
    intros HW [Hlink|Hfree]; [|eauto using closes, Permutation_cons_append].
    destruct (links_or_free s W t HW) as [Hlinks|(W1 & c & e & W2 & -> & HW1 & Hfree & HW2)].
    - destruct (no_cycle s). apply clos_rt_t with t; auto using t_step.
    - exists ((W2 ++ t :: W1) ++ [c]). split.
      + apply closes with e; [|assumption].
        apply walk_app with t, walk_cons with s; [assumption | now left | assumption].
      + rewrite <- app_assoc, (Permutation_app_comm W2). simpl. now rewrite <- app_assoc.
  Qed.

  Theorem closed_walks P : forall Q, Forall2 either P Q -> Permutation Q P ->
    exists walks, Forall closed_walk walks /\ Permutation P (concat walks).
  Proof.
    induction P as [P IH] using (well_founded_ind (Wf_nat.well_founded_ltof _ (@length nat))).
    intros Q Hsteps Hperm. destruct Hsteps as [|t s P Q Hlast Hsteps]; [now exists []|].
    destruct (open_walk either t _ P Q s (le_n _) Hsteps Hperm) as (W & P' & Q' & HW & HP & Hleft).
    destruct (end_on_free_step s W t HW Hlast) as (C & HC & Hcolumns).
    destruct (IH P') with Q' as (walks & Hwalks & HP'); [|easy..|].
    - apply Permutation_length in HP. rewrite length_of_app in HP. unfold Wf_nat.ltof. simpl. lia.
    - exists (C :: walks). split; [auto|]. simpl. now rewrite HP, HP', <- Hcolumns.
  Qed.
End Kinds.
