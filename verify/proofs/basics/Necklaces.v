(** From positions to an insertion: the converse of Positions.v, for two words.

    Let N be a necklace of length L. Read it from position 0 as the padded v, and from position d as
    the padded u; these are rotations of each other. They are an insertion into u and v if the
    columns have increasing positions at which the two readings show their letters, and at every
    other position both show one insertable letter. *)

From Coq Require Import Lia List ZArith.
From Binequal Require Import Spec Positions Insertions.
Import ListNotations.
Local Open Scope Z_scope.

(** The values of f at len positions from p on. *)
Fixpoint window {A} (f : Z -> A) (p : Z) (len : nat) : list A :=
  match len with O => [] | S len => f p :: window f (p + 1) len end.

Lemma window_app {A} (f : Z -> A) k l : forall p,
  window f p (k + l) = window f p k ++ window f (p + Z.of_nat k) l.
Proof.
  induction k as [|k IH]; intros p; cbn [window Nat.add app]; [|rewrite IH; do 2 f_equal];
    f_equal; lia.
Qed.

Lemma map_window {A B} (h : A -> B) f g s len : (forall p, h (f p) = g (p + s)) ->
  forall p, map h (window f p len) = window g (p + s) len.
Proof.
  intros H. induction len as [|len IH]; intros p; simpl; [easy|].
  rewrite H, IH. do 2 f_equal. lia.
Qed.

Definition periodic (L : Z) (N : Z -> nat) : Prop := forall p z, N (p + z * L) = N p.

(** Two readings of a whole turn are rotations of each other. *)
Lemma window_rotation N len d : (0 < len)%nat -> periodic (Z.of_nat len) N ->
  rotation (window N d len) (window N 0 len).
Proof.
  intros Hlen HN. destruct (whole_turns d len Hlen) as (k & z & Hk & Hd).
  assert (Hturns : forall z p p' l, p' = p + z * Z.of_nat len -> window N p' l = window N p l).
  { intros t p p' l ->. rewrite <- (map_id (window N p l)). symmetry. now apply map_window. }
  exists (window N (Z.of_nat k) (len - k)), (window N 0 k). split.
  - replace len with (len - k + k)%nat at 1 by lia. rewrite window_app.
    f_equal; [apply (Hturns z) | apply (Hturns (z + 1))]; lia.
  - replace len with (k + (len - k))%nat at 1 by lia. apply window_app.
Qed.

(** If a window holds the columns i, ..., n - 1 in order, and else only insertable ones, then it
    extends them. *)
Lemma window_extends (insertable : nat -> Prop) (f : Z -> nat * nat) (x : nat -> Z) n :
  (forall c e, (c < e < n)%nat -> x c < x e) ->
  forall len p i, (forall c, (i <= c < n)%nat -> p <= x c < p + Z.of_nat len) ->
  (forall q, p <= q < p + Z.of_nat len ->
     (exists c, (i <= c < n)%nat /\ x c = q) \/ (exists a, insertable a /\ f q = (a, a))) ->
  extends insertable (map (fun c => f (x c)) (seq i (n - i))) (window f p len).
Proof.
  intros Hx. induction len as [|len IH]; intros p i Hinside Hrest.
  - specialize (Hinside i). replace (n - i)%nat with O by lia. constructor.
  - assert (Hfirst : forall c, (i <= c < n)%nat -> c = i \/ p <= x i < x c).
    { intros c Hc. specialize (Hx i c). specialize (Hinside i). lia. }
    assert (Hcases : ((i < n)%nat /\ x i = p) \/ ~ ((i < n)%nat /\ x i = p)) by lia.
    destruct Hcases as [[Hi Hp]|Hnone]; cbn [window].
    + replace (n - i)%nat with (S (n - S i)) by lia. cbn [seq map]. rewrite Hp.
      apply extends_keep, IH.
      * intros c Hc. specialize (Hfirst c). specialize (Hinside c). lia.
      * intros q Hq. destruct (Hrest q) as [(c & Hc & Hcq)|]; [lia | left | now right].
        exists c. destruct (Hfirst c Hc) as [->|]; [lia|]. assert (c <> i) by (intros ->; lia). lia.
    + assert (Hlater : forall c, (i <= c < n)%nat -> p < x c).
      { intros c Hc. specialize (Hinside c Hc). destruct (Hfirst c Hc) as [->|]; lia. }
      destruct (Hrest p) as [(c & Hc%Hlater & Hcp)|(a & Ha & ->)]; [lia..|].
      apply extends_insert, IH; [assumption | | intros q Hq; apply Hrest; lia].
      intros c Hc. specialize (Hlater c). specialize (Hinside c). lia.
Qed.

Section Necklace.
  Context (insertable : nat -> Prop) (n : nat) (u v : nat -> nat).
  Context (L d : Z) (x : nat -> Z) (N : Z -> nat).
  Context (L_positive : 0 < L) (N_periodic : periodic L N).
  Context (x_range : forall c, (c < n)%nat -> 0 <= x c < L).
  Context (x_increasing : forall c e, (c < e < n)%nat -> x c < x e).
  Context (N_column : forall c, (c < n)%nat -> N (x c + d) = u c /\ N (x c) = v c).
  Context (column_or_inserted : forall p, 0 <= p < L ->
    (exists c, (c < n)%nat /\ x c = p) \/ (insertable (N p) /\ N (p + d) = N p)).

  Theorem necklace_equalizes : equalizable insertable [map u (seq 0 n); map v (seq 0 n)].
  Proof.
    set (f p := (N (p + d), N p)).
    replace [map u (seq 0 n); map v (seq 0 n)] with (rows (map (fun c => f (x c)) (seq 0 (n - 0)))).
    2: { unfold rows. rewrite !map_map, Nat.sub_0_r.
         f_equal; [|f_equal]; apply map_ext_in; intros c Hc%in_seq; apply N_column; lia. }
    apply equalizable_rows. exists (window f 0 (Z.to_nat L)). split.
    - apply window_extends; [assumption | intros c Hc; specialize (x_range c); lia |].
      intros p Hp. destruct (column_or_inserted p) as [(c & Hc)|[Hins Hsame]]; [lia|left|right].
      + exists c. lia.
      + exists (N p). unfold f. now rewrite Hsame.
    - rewrite (map_window fst f N d), (map_window snd f N 0) by (intros; now rewrite ?Z.add_0_r).
      apply window_rotation; [lia | now rewrite Z2Nat.id by lia].
  Qed.
End Necklace.
