(** The leaf at which two words of different groups are alike.

    If no letter may be inserted, the words stay as they are, and must be rotations of each other.
    If one may, every position that holds no banned letter has that letter. So it is enough that one
    shift carries the banned letters of the one word onto equal letters of the other. With several
    insertable letters there is no such leaf. *)

From Coq Require Import Bool Lia List ZArith.
From Binequal Require Import Spec ListFacts Positions Witnesses Sums Equations.
Import ListNotations.
Local Open Scope Z_scope.

Inductive insertables := NoLetter | OneLetter (a : nat) | SeveralLetters.

(** * The checker *)

Definition banned_columns (words : list word) (n a j : nat) : list nat :=
  filter (fun c => negb (letter words j c =? a)%nat) (seq 0 n).

(** Whether the equations imply that the link from c to e is as long as that from c0 to e0. *)
Definition same_length (above : list equation) (scale : Z) (c0 e0 c e : nat) (ks : list Z) : bool :=
  let miss := bump e (- scale) (bump c scale (bump e0 scale (bump c0 (- scale) []))) in
  (length ks =? length above)%nat && only_turns scale (weighted ks above (Form miss [] 0)).

Definition ends_alike (allowed : insertables) (words : list word) (n : nat)
    (above : list equation) (j k r : nat) (scale : Z) (links : list (list Z)) : bool :=
  (0 <? scale) &&
  match allowed with
  | NoLetter =>
    (r <? n)%nat && (length links =? 0)%nat && same (turn r (nth k words [])) (nth j words [])
  | OneLetter a =>
    let p := banned_columns words n a j in
    let q := turn r (banned_columns words n a k) in
    let link '(c, e) ks :=
      (letter words j c =? letter words k e)%nat
      && same_length above scale (hd 0%nat p) (hd 0%nat q) c e ks in
    (r <? length q)%nat && (length p =? length q)%nat
    && all_pairs link (combine p q) (map (fun _ => 0) above :: links)
  | SeveralLetters => false
  end.

(** * What the leaf contradicts *)

(** The words u and v, with the necklaces U and V, are not alike after the insertion. *)
Definition kept_apart (allowed : insertables) (insertable : nat -> Prop) (u v : word)
    (U V : Z -> nat) : Prop :=
  match allowed with
  | NoLetter => ~ rotation u v
  | OneLetter a => (forall b, insertable b -> b = a) /\ forall D, ~ forall p, U p = V (p + D)
  | SeveralLetters => True
  end.

Lemma partner_right (p : list nat) : forall (q : list nat) c, length p = length q -> In c p ->
  exists e, In (c, e) (combine p q).
Proof.
  induction p as [|b p IH]; intros [|e q] c Hlength; try easy. simpl in *. intros [->|Hc]; [eauto|].
  destruct (IH q c) as [f Hf]; eauto.
Qed.

Lemma partner_left (p : list nat) : forall (q : list nat) e, length p = length q -> In e q ->
  exists c, In (c, e) (combine p q).
Proof.
  induction p as [|c p IH]; intros [|f q] e Hlength; try easy. simpl in *. intros [->|He]; [eauto|].
  destruct (IH q e) as [b Hb]; eauto.
Qed.

Lemma in_turn r w (e : nat) : In e (turn r w) <-> In e w.
Proof. unfold turn. rewrite <- (firstn_skipn r w) at 3. rewrite !in_app_iff. tauto. Qed.

Lemma in_banned_columns words n a j c :
  In c (banned_columns words n a j) <-> (c < n)%nat /\ letter words j c <> a.
Proof.
  unfold banned_columns. rewrite filter_In, in_seq, negb_true_iff, Nat.eqb_neq. lia.
Qed.

Section Soundness.
  Context {insertable words group n L x d W}
    (P : grouped_positions insertable words group n L x d W) (O : ordered n L x d).

  Lemma same_length_sound above scale c0 e0 c e ks : Forall (holds L x d) above -> 0 < scale ->
    same_length above scale c0 e0 c e ks = true -> exists z, x e = x c + (x e0 - x c0) + z * L.
  Proof.
    intros Habove Hscale [_ H]%andb_prop.
    destruct (only_turns_value L x d O _ _ Hscale H) as [z Hz]. exists (- z).
    rewrite value_weighted in Hz by assumption. unfold value in Hz.
    rewrite !dot_bump in Hz. cbn [dot] in Hz. apply (Z.mul_reg_l _ _ scale); lia.
  Qed.

  Lemma ends_alike_sound allowed above j k r scale links :
    (j < length words)%nat -> (k < length words)%nat -> Forall (holds L x d) above ->
    ends_alike allowed words n above j k r scale links = true ->
    ~ kept_apart allowed insertable (nth j words []) (nth k words []) (W (group j)) (W (group k)).
  Proof.
    intros Hj Hk Habove [Hscale%Z.ltb_lt H]%andb_prop. destruct allowed as [|a|]; [| |easy].
    - apply andb_prop in H as [_ <-%same_spec]. intros Hapart.
      apply Hapart, rotation_sym, turn_rotation.
    - cbv zeta in H. set (p := banned_columns words n a j) in H. set (q := turn r _) in H.
      apply andb_prop in H as [[_ Hlength%Nat.eqb_eq]%andb_prop Hlinks].
      set (D := x (hd 0%nat q) - x (hd 0%nat p)).
      assert (Hlink : forall c e z, In (c, e) (combine p q) ->
        W (group j) (x c + z * L + d j) = W (group k) (x c + z * L + D + d k) /\
        exists t, x e = x c + D + t * L).
      { intros c e z Hin.
        destruct (all_pairs_left _ _ _ Hlinks _ Hin) as (ks & [Hsame%Nat.eqb_eq Hks]%andb_prop).
        apply same_length_sound in Hks as [t Ht]; [fold D in Ht|assumption..].
        apply in_combine_l in Hin as Hc. apply in_banned_columns in Hc as [Hc _].
        apply in_combine_r, in_turn, in_banned_columns in Hin as [He _].
        split; [|now exists t]. rewrite (letter_at P j c z), (letter_at P k e (z - t)); lia. }
      intros [Honly Hapart]. apply (Hapart (D + d k - d j)). intros y.
      replace (y + (D + d k - d j)) with (y - d j + D + d k) by lia.
      replace y with (y - d j + d j) at 1 by lia. generalize (y - d j). clear y. intros y.
      destruct (Nat.eq_dec (W (group j) (y + d j)) a) as [Hu|Hu].
      + destruct (Nat.eq_dec (W (group k) (y + D + d k)) a) as [Hv|Hv]; [congruence|].
        destruct (banned_is_column P k (y + D)) as (e & z & He & Hy & Hletter); [auto..|].
        destruct (partner_left p q e Hlength) as [c Hin].
        { apply in_turn, in_banned_columns. split; congruence. }
        destruct (Hlink c e 0 Hin) as [_ [t Ht]].
        replace y with (x c + (z + t) * L) by lia. now apply (Hlink c e).
      + destruct (banned_is_column P j y) as (c & z & Hc & -> & Hletter); [auto..|].
        destruct (partner_right p q c Hlength) as [e Hin]; [|now apply (Hlink c e)].
        apply in_banned_columns. split; congruence.
  Qed.
End Soundness.

(** * From the insertion to its necklaces *)

(** Words of one length whose necklaces differ by a shift are rotations of each other. *)
Lemma shift_rotation u v D : length u = length v -> (0 < length v)%nat ->
  (forall p, necklace u p = necklace v (p + D)) -> rotation u v.
Proof.
  intros Hlength Hv Hshift. destruct (whole_turns D _ Hv) as (i & z & Hi & HD).
  exists (skipn i v), (firstn i v). split; [|now rewrite firstn_skipn].
  assert (Ha : length (firstn i v) = i) by (apply firstn_length_le; lia).
  rewrite <- (firstn_skipn i v) in Hlength, Hshift, HD.
  set (a := firstn i v) in *. set (b := skipn i v) in *. rewrite length_of_app in Hlength, HD.
  apply (nth_ext _ _ 0%nat 0%nat); [rewrite length_of_app; lia|]. intros c Hc.
  rewrite <- (necklace_at u (Z.of_nat c) c 0), Hshift by lia. destruct (lt_dec c (length b)).
  - rewrite (necklace_at _ _ (length a + c) z) by (rewrite length_of_app; lia).
    now rewrite app_nth2_plus, app_nth1.
  - rewrite (necklace_at _ _ (c - length b) (z + 1)) by (rewrite length_of_app; lia).
    now rewrite app_nth1, app_nth2 by lia.
Qed.

Lemma pad_nothing gaps : Forall (Forall (fun _ : nat => False)) gaps -> forall w, pad gaps w = w.
Proof.
  induction 1 as [|gap later Hgap _ IH]; [easy|].
  destruct Hgap; [|easy]. intros [|a w]; simpl; now rewrite ?IH.
Qed.

(** What the leaves may assume of an insertion. *)
Definition allows (allowed : insertables) (insertable : nat -> Prop) : Prop :=
  match allowed with
  | NoLetter => forall b, ~ insertable b
  | OneLetter a => forall b, insertable b -> b = a
  | SeveralLetters => True
  end.

(** The necklaces are those of any rotations u' and v' of the padded words. *)
Lemma apart_necklaces allowed insertable gaps u v u' v' :
  allows allowed insertable -> Forall (Forall insertable) gaps ->
  length u' = length v' -> (0 < length v')%nat ->
  rotation u' (pad gaps u) -> rotation v' (pad gaps v) -> ~ rotation (pad gaps u) (pad gaps v) ->
  kept_apart allowed insertable u v (necklace u') (necklace v').
Proof.
  intros Hallowed Hgaps Hlength Hpositive Hu Hv Hapart. destruct allowed as [|a|]; [| |easy].
  - rewrite !pad_nothing in Hapart; [assumption|..];
      revert Hgaps; apply Forall_impl; intros gap; now apply Forall_impl.
  - split; [assumption|]. intros D Hshift%shift_rotation; [|assumption..].
    apply Hapart, (common_rotation _ _ u'); [now apply rotation_sym|].
    apply (common_rotation _ _ v'); [now apply rotation_sym | assumption].
Qed.
