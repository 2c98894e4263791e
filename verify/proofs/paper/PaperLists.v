(** Facts about lists, sums and rotations that the paper uses without mention. *)

From Coq Require Import Bool Lia List ZArith.
From Binequal Require Import Construction PaperDefinitions.
From Binequal Require Export ListFacts.
Import ListNotations.

(** * Parts of a list *)

Lemma split_at {T} (items : list T) k : k <= length items ->
  exists x y, items = x ++ y /\ length x = k.
Proof.
  intros Hk. exists (firstn k items), (skipn k items).
  now rewrite firstn_skipn, firstn_length_le.
Qed.

Lemma firstn_whole {T} (x y : list T) : firstn (length x) (x ++ y) = x.
Proof. induction x; simpl; congruence. Qed.

Lemma skipn_whole {T} (x y : list T) : skipn (length x) (x ++ y) = y.
Proof. now induction x. Qed.

Lemma in_combine_map {T U} (f : T -> U) items item :
  In item items -> In (item, f item) (combine items (map f items)).
Proof. induction items; simpl; [easy|]. intros [->|Hin]; auto. Qed.

Lemma member_iff items t : member items t = true <-> In t items.
Proof.
  unfold member. rewrite existsb_exists. split.
  - now intros (other & Hin & ->%Nat.eqb_eq).
  - exists t. now rewrite Nat.eqb_refl.
Qed.

Lemma in_span r t : In t (span r) <-> fst r <= t < snd r.
Proof. unfold span. rewrite in_seq. lia. Qed.

Lemma in_indices {T} (default : T) test items : forall start t,
  In t (indices test start items) <->
  exists k, t = start + k /\ k < length items /\ test (nth k items default) = true.
Proof.
  induction items as [|item rest IH]; intros start t; simpl.
  - split; [easy | now intros (k & _ & Hk & _)].
  - rewrite in_app_iff, IH. split.
    + intros [Hhere|(k & -> & Hk & Htest)].
      * exists 0. destruct (test item); [|easy]. destruct Hhere as [<-|[]]. repeat split; lia.
      * exists (S k). repeat split; [lia.. | assumption].
    + intros ([|k] & -> & Hk & Htest).
      * left. rewrite Htest. left. lia.
      * right. exists k. repeat split; [lia.. | assumption].
Qed.

Lemma in_indices_0 {T} (default : T) test items t :
  In t (indices test 0 items) <-> t < length items /\ test (nth t items default) = true.
Proof. rewrite (in_indices default). split; [now intros (k & -> & Hk) | now exists t]. Qed.

Lemma length_indices {T} (test : T -> bool) items : forall start,
  length (indices test start items) = length (filter test items).
Proof. induction items as [|item rest IH]; simpl; [|destruct (test item)]; simpl; auto. Qed.

(** * Lists in order *)

Lemma pairwise_app {T} (related : T -> T -> Prop) x y : pairwise related (x ++ y) <->
  pairwise related x /\ pairwise related y /\ forall a b, In a x -> In b y -> related a b.
Proof.
  induction x as [|item x IH]; simpl; [tauto|]. rewrite IH. split.
  - intros (Hitem & Hx & Hy & Hacross). repeat split; auto using in_or_app.
    intros a b [<-|Ha] Hb; auto using in_or_app.
  - intros ((Hitem & Hx) & Hy & Hacross). repeat split; auto. intros b [Hb|Hb]%in_app_or; auto.
Qed.

Lemma pairwise_rev {T} (related : T -> T -> Prop) items :
  pairwise related items -> pairwise (fun a b => related b a) (rev items).
Proof.
  induction items as [|item rest IH]; [easy|]. intros [Hitem Hrest]. simpl.
  apply pairwise_app. repeat split; [auto | easy |]. intros a b Ha%in_rev [<-|[]]. auto.
Qed.

(** * Sums *)

Section Sums.
  Context {T : Type}.
  Implicit Types (f g : T -> Z) (x y : list T).
  Local Open Scope Z_scope.

  Lemma sum_app f x y : sum f (x ++ y) = sum f x + sum f y.
  Proof. induction x; simpl; lia. Qed.

  Lemma sum_map {U} f (h : U -> T) items : sum f (map h items) = sum (fun t => f (h t)) items.
  Proof. induction items; simpl; congruence. Qed.

  Lemma sum_add f g x : sum (fun t => f t + g t) x = sum f x + sum g x.
  Proof. induction x; simpl; lia. Qed.

  Lemma sum_scale k f x : sum (fun t => k * f t) x = k * sum f x.
  Proof. induction x; simpl; lia. Qed.

  Lemma sum_ext f g x : (forall t, In t x -> f t = g t) -> sum f x = sum g x.
  Proof. induction x; simpl; intros Hequal; f_equal; auto. Qed.

  Lemma sum_zero f x : (forall t, In t x -> f t = 0) -> sum f x = 0.
  Proof. induction x as [|t x IH]; simpl; intros Hzero; [|rewrite Hzero, IH]; auto. Qed.

  Lemma sum_nonnegative f x : (forall t, In t x -> 0 <= f t) -> 0 <= sum f x.
  Proof. induction x; simpl; intros Hsign; [easy|]. apply Z.add_nonneg_nonneg; auto. Qed.

  Lemma term_le_sum f x t : (forall t, In t x -> 0 <= f t) -> In t x -> f t <= sum f x.
  Proof.
    intros Hsign (before & after & ->)%in_split. rewrite sum_app. simpl.
    assert (0 <= sum f before /\ 0 <= sum f after); [|lia].
    split; apply sum_nonnegative; auto with datatypes.
  Qed.

  (** A sum of non-negative terms is at most another that has all its non-zero terms. *)
  Lemma sum_le_support f x : (forall t, 0 <= f t) -> NoDup x ->
    forall y, (forall t, In t x -> f t <> 0 -> In t y) -> sum f x <= sum f y.
  Proof.
    intros Hsign. induction 1 as [|t x Hnew _ IH]; intros y Hsupport; simpl.
    - now apply sum_nonnegative.
    - destruct (Z.eq_dec (f t) 0) as [->|Ht]; [apply IH; auto with datatypes|].
      destruct (in_split t y) as (before & after & ->); [auto with datatypes|].
      assert (Hrest : sum f x <= sum f (before ++ after)).
      { apply IH. intros other Hin Hother.
        destruct (in_elt_inv _ _ _ _ (Hsupport other (or_intror Hin) Hother)); now subst. }
      rewrite sum_app in Hrest |- *. simpl. lia.
  Qed.
End Sums.

Lemma sum_swap {T U} (f : T -> U -> Z) x y :
  sum (fun a => sum (f a) y) x = sum (fun b => sum (fun a => f a b) x) y.
Proof. induction x as [|a x IH]; simpl; [now rewrite sum_zero | now rewrite sum_add, IH]. Qed.

Lemma sum_span f i j : i <= j -> sum f (span (i, j)) = (sum f (seq 0 j) - sum f (seq 0 i))%Z.
Proof.
  intros Hij. replace j with (i + (j - i)) at 2 by lia. rewrite seq_app, sum_app.
  unfold span. simpl. lia.
Qed.

Lemma set_same b t x : set b t x t = x.
Proof. unfold set. now rewrite Nat.eqb_refl. Qed.

Lemma set_other b t x l : l <> t -> set b t x l = b l.
Proof. unfold set. now intros ->%Nat.eqb_neq. Qed.

Lemma sum_set_outside b t x items : ~ In t items -> sum (set b t x) items = sum b items.
Proof. intros Hout. apply sum_ext. intros l Hl. apply set_other. congruence. Qed.

Lemma sum_set_inside b t x r : In t (span r) ->
  sum (set b t x) (span r) = (sum b (span r) - b t + x)%Z.
Proof.
  intros (before & after & Hsplit)%in_split. assert (Honce : NoDup (span r)) by apply seq_NoDup.
  rewrite Hsplit in *. apply NoDup_remove_2 in Honce. rewrite in_app_iff in Honce.
  rewrite !sum_app. simpl. rewrite set_same, !sum_set_outside by tauto. lia.
Qed.

(** * Lists read cyclically *)

Section Cyclic.
  Context {T : Type} (default : T).
  Implicit Types items x y : list T.

  Lemma rotate_app x y : rotate (x ++ y) (length x) = y ++ x.
  Proof. unfold rotate. now rewrite skipn_whole, firstn_whole. Qed.

  Lemma length_rotate items k : length (rotate items k) = length items.
  Proof.
    unfold rotate. now rewrite length_of_app, Nat.add_comm, <- length_of_app, firstn_skipn.
  Qed.

  Lemma in_rotate items k item : In item (rotate items k) <-> In item items.
  Proof. unfold rotate. rewrite <- (firstn_skipn k items) at 3. rewrite !in_app_iff. tauto. Qed.

  Lemma cyclic_nth_nil p : cyclic_nth default [] p = default.
  Proof. unfold cyclic_nth. now destruct (Z.to_nat _). Qed.

  Lemma cyclic_nth_periodic items z p q : (p = q + z * Z.of_nat (length items))%Z ->
    cyclic_nth default items p = cyclic_nth default items q.
  Proof. intros ->. unfold cyclic_nth. now rewrite Z_mod_plus_full. Qed.

  (** A whole number z of turns after index i comes item i. *)
  Lemma cyclic_nth_at items i z p : i < length items ->
    (p = Z.of_nat i + z * Z.of_nat (length items))%Z ->
    cyclic_nth default items p = nth i items default.
  Proof.
    intros Hi ->. unfold cyclic_nth. now rewrite Z_mod_plus_full, Z.mod_small, Nat2Z.id by lia.
  Qed.

  Lemma whole_turns items p : items = [] \/
    exists i z, i < length items /\ (p = Z.of_nat i + z * Z.of_nat (length items))%Z.
  Proof.
    destruct (Nat.eq_dec (length items) 0) as [Hempty|Hn]; [left; now destruct items | right].
    set (n := Z.of_nat (length items)). exists (Z.to_nat (p mod n)), (p / n)%Z.
    pose proof (Z.mod_pos_bound p n). pose proof (Z.div_mod p n). lia.
  Qed.

  Lemma cyclic_nth_swap x y p :
    cyclic_nth default (y ++ x) p = cyclic_nth default (x ++ y) (p + Z.of_nat (length x)).
  Proof.
    destruct (whole_turns (y ++ x) p) as [[-> ->]%app_eq_nil|(i & z & Hi & Hp)].
    - simpl. now rewrite !cyclic_nth_nil.
    - rewrite (cyclic_nth_at _ i z p Hi Hp). rewrite length_of_app in Hi, Hp.
      destruct (lt_dec i (length y)).
      + rewrite (cyclic_nth_at _ (length x + i) z) by (rewrite length_of_app; lia).
        now rewrite app_nth2_plus, app_nth1.
      + rewrite (cyclic_nth_at _ (i - length y) (z + 1)) by (rewrite length_of_app; lia).
        now rewrite app_nth2, app_nth1 by lia.
  Qed.

  (** Reading a list from any position gives a rotation of it. *)
  Lemma read_from items d : exists x y, items = x ++ y /\
    map (fun i => cyclic_nth default items (Z.of_nat i + d)) (seq 0 (length items)) = y ++ x.
  Proof.
    destruct (whole_turns items d) as [->|(k & z & Hk & Hd)]; [now exists [], []|].
    destruct (split_at items k) as (x & y & -> & <-); [lia|]. exists x, y. split; [easy|].
    assert (Hlength : length (y ++ x) = length (x ++ y)) by (rewrite !length_of_app; lia).
    rewrite <- (tabulate default (y ++ x)), Hlength. apply map_ext_in. intros i Hi%in_seq.
    rewrite <- (cyclic_nth_at (y ++ x) i 0 (Z.of_nat i)), (cyclic_nth_swap x y) by lia.
    apply (cyclic_nth_periodic _ z). lia.
  Qed.
End Cyclic.

Lemma cyclic_nth_map {T U} (f : T -> U) default items p :
  cyclic_nth (f default) (map f items) p = f (cyclic_nth default items p).
Proof. unfold cyclic_nth. now rewrite length_of_map, map_nth. Qed.
