(** Checking that no insertion into two words is shorter.

    The k banned letters cut a word into k stretches, round the circle. Give each stretch a
    potential, and each letter that of its stretch. If the padded words are a ++ b and b ++ a, and b
    has r banned letters, then stretch i of the first is stretch i + r of the second. So let a place
    cost 1, plus its potential in the first word, less that in the second: the costs add up to the
    length. An inserted letter costs as much as the column before it. If no cost is negative, the
    length is therefore at least the cost of the columns. Each r has its own potentials. *)

From Coq Require Import Bool Lia List ZArith.
From Binequal Require Import Spec Witnesses Sums.
Import ListNotations.
Local Open Scope Z_scope.

Section Stretches.
  Context (insertable : list nat).

  Definition banned_letters : word -> word := filter (fun a => negb (member insertable a)).

  Definition cuts (w : word) : Z := Z.of_nat (length (banned_letters w)).

  (** The stretch of a letter that follows stretch i. *)
  Definition next (i : Z) (a : nat) : Z := if member insertable a then i else i + 1.

  Lemma banned_app u v : banned_letters (u ++ v) = banned_letters u ++ banned_letters v.
  Proof. apply filter_app. Qed.

  Lemma banned_gap gap : Forall (fun c => In c insertable) gap -> banned_letters gap = [].
  Proof. induction 1 as [|a gap Ha%member_spec]; simpl; now rewrite ?Ha. Qed.

  Lemma banned_pad gaps : Forall (Forall (fun c => In c insertable)) gaps ->
    forall w, banned_letters (pad gaps w) = banned_letters w.
  Proof.
    induction 1 as [|gap later Hgap%banned_gap _ IH]; intros [|a w]; try easy.
    cbn [pad]. rewrite banned_app, Hgap. simpl. now rewrite IH.
  Qed.

  Section Costs.
    Context (h : Z -> Z).

    (** The sum of the potentials of a word's letters, when it follows stretch i. *)
    Fixpoint score (i : Z) (w : word) : Z :=
      match w with [] => 0 | a :: rest => h (next i a) + score (next i a) rest end.

    Definition cost (i j : Z) : Z := 1 + h i - h j.

    Fixpoint costs (i j : Z) (u v : word) : list Z :=
      match u, v with
      | a :: u, b :: v => cost (next i a) (next j b) :: costs (next i a) (next j b) u v
      | _, _ => []
      end.

    Definition total (i j : Z) (u v : word) : Z := Z.of_nat (length u) + score i u - score j v.

    Lemma score_app u v : forall i, score i (u ++ v) = score i u + score (i + cuts u) v.
    Proof.
      unfold cuts. induction u as [|a u IH]; intros i; simpl; [now rewrite Z.add_0_r|].
      rewrite IH, Z.add_assoc. do 2 f_equal. unfold next. destruct member; cbn [negb length]; lia.
    Qed.

    Lemma score_periodic k : (forall i, h (i + k) = h i) -> forall w i, score (i + k) w = score i w.
    Proof.
      intros Hk. induction w as [|a w IH]; intros i; simpl; [easy|].
      replace (next (i + k) a) with (next i a + k) by (unfold next; destruct member; lia).
      now rewrite Hk, IH.
    Qed.

    (** In a rotation, the potentials cancel. *)
    Lemma total_rotation a b i : (forall i, h (i + cuts (a ++ b)) = h i) ->
      total i (i - cuts b) (a ++ b) (b ++ a) = Z.of_nat (length (a ++ b)).
    Proof.
      intros Hk. unfold total. rewrite !score_app, <- (score_periodic _ Hk b (i - cuts b)).
      replace (i - cuts b + cuts (a ++ b)) with (i + cuts a); [rewrite Z.sub_add; lia|].
      unfold cuts. rewrite banned_app, app_length. lia.
    Qed.

    (** A gap can only add to the cost. *)
    Lemma total_gap i j gap u v : Forall (fun c => In c insertable) gap -> 0 <= cost i j ->
      total i j u v <= total i j (gap ++ u) (gap ++ v).
    Proof.
      unfold total, cost. induction 1 as [|a gap Ha%member_spec _ IH]; [easy|].
      cbn [app score length]. unfold next. rewrite Ha. lia.
    Qed.

    Lemma total_pad u : forall v gaps i j, length u = length v ->
      Forall (Forall (fun c => In c insertable)) gaps ->
      forallb (Z.leb 0) (cost i j :: costs i j u v) = true ->
      sum (costs i j u v) <= total i j (pad gaps u) (pad gaps v).
    Proof.
      induction u as [|a u IH]; intros [|b v] gaps i j Hlen Hgaps; try discriminate;
        intros [Hij%Z.leb_le H]%andb_prop.
      - destruct Hgaps as [|gap later Hgap _]; [easy|].
        apply (total_gap i j _ [] []) in Hgap; [|assumption]. now rewrite app_nil_r in Hgap.
      - injection Hlen as Hlen.
        assert (Hcolumn : forall later, Forall (Forall (fun c => In c insertable)) later ->
          sum (costs i j (a :: u) (b :: v)) <= total i j (a :: pad later u) (b :: pad later v)).
        { intros later Hlater. specialize (IH v later (next i a) (next j b) Hlen Hlater H).
          unfold total in *. cbn [costs sum score length]. unfold cost. lia. }
        destruct Hgaps as [|gap later Hgap Hlater]; [now apply (Hcolumn [])|].
        rewrite (Hcolumn later Hlater). now apply total_gap.
    Qed.
  End Costs.
End Stretches.

(** * The checker *)

(** Row r is for r banned letters in b, and row 0 also for all k. It may be empty if the banned
    letters do not match. What comes before the first banned letter is stretch -1. *)
Definition check (insertable : list nat) (u v : word) (L : Z) (rows : list (list Z)) : bool :=
  let p := banned_letters insertable u in
  let q := banned_letters insertable v in
  let k := length p in
  let period := Z.of_nat k in
  (length u =? length v)%nat && (length rows =? k)%nat &&
  forallb (fun r =>
    let row := nth (r mod k) rows [] in
    let h i := nth (Z.to_nat (i mod period)) row 0 in
    let j := -1 - Z.of_nat r in
    if (length row =? 0)%nat && negb (same (turn r q) p) then true else
    let columns := costs insertable h (-1) j u v in
    (length row =? k)%nat && forallb (Z.leb 0) (cost h (-1) j :: columns) && (L <=? sum columns))
  (seq 0 (S k)).

Theorem sound rows insertable u v L : check insertable u v L rows = true ->
  forall gaps, equalizes (fun c => In c insertable) gaps [u; v] ->
  L <= Z.of_nat (length (pad gaps u)).
Proof.
  intros [[Hlen%Nat.eqb_eq _]%andb_prop Hrows]%andb_prop gaps [Hgaps Hrotation].
  destruct (Hrotation u v) as (a & b & Hu & Hv); [simpl; auto..|].
  rewrite forallb_forall in Hrows. specialize (Hrows (length (banned_letters insertable b))).
  rewrite <- (banned_pad _ _ Hgaps u), <- (banned_pad _ _ Hgaps v), Hu, Hv in Hrows.
  cbv zeta in Hrows. rewrite (proj2 (same_spec _ _)), andb_false_r in Hrows.
  - apply andb_prop in Hrows as [[_ Hcosts]%andb_prop ->%Z.leb_le].
    + rewrite (total_pad _ _ _ _ _ _ _ Hlen Hgaps Hcosts), Hu, Hv.
      apply Z.eq_le_incl, total_rotation. intros i.
      now rewrite <- (Z.mul_1_l (cuts _ _)), Z_mod_plus_full.
    + rewrite in_seq, banned_app, app_length. lia.
  - unfold turn. rewrite !banned_app, skipn_app, firstn_app, skipn_all, firstn_all, Nat.sub_diag.
    now rewrite app_nil_r.
Qed.
