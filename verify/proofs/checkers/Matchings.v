(** A reason against every matching.

    The shift from word 0 to word w keeps the cyclic order of the k banned letters. So for some r,
    it takes the i-th banned column of word 0 to the (i + r)-th of word w, counted round the circle.
    These equations are the links of matching r. A case shows that the links of the matchings chosen
    so far cannot all hold, or has a child for each matching of the next word. *)

From Coq Require Import Bool FMapPositive Lia List Permutation ZArith.
From Binequal Require Import Spec Positions Witnesses Counts Sums Equations Walks Rows.
Import ListNotations.

Local Open Scope Z_scope.

Inductive case :=
| Split
| Letters (c : N)
| Rigid (cycle : list N)
| Order (multipliers : list Z).

Fixpoint banned_from (banned : nat -> bool) (c : nat) (w : word) : list nat :=
  match w with
  | [] => []
  | a :: rest => (if banned a then [c] else []) ++ banned_from banned (S c) rest
  end.

Lemma banned_from_filter banned w : forall before,
  banned_from banned (length before) w =
  filter (fun c => banned (nth c (before ++ w) 0%nat)) (seq (length before) (length w)).
Proof.
  induction w as [|a w IH]; intros before; [easy|]. specialize (IH (before ++ [a])).
  rewrite last_length, <- app_assoc in IH. simpl. rewrite nth_middle, IH. now destruct (banned a).
Qed.

Definition increasing (n : nat) (columns : list nat) : Prop :=
  forall i j, (i <= j < length columns)%nat ->
  (nth i columns 0 + (j - i) <= nth j columns 0 < n)%nat.

Lemma increasing_filter test n : increasing n (filter test (seq 0 n)).
Proof.
  induction n as [|n IH]; intros i j; [simpl; lia|]. rewrite seq_S, filter_app. simpl.
  set (l := filter test (seq 0 n)) in *. pose proof (IH i j). pose proof (IH i (length l - 1)%nat).
  destruct (test n); [rewrite last_length | rewrite app_nil_r; lia]. intros Hij.
  destruct (Nat.eq_dec j (length l)) as [->|]; [|rewrite !app_nth1; lia].
  destruct (Nat.eq_dec i (length l)) as [->|]; rewrite nth_middle; [|rewrite app_nth1]; lia.
Qed.

Lemma in_combine_skipn {A B} (a : A) (b : B) r : forall p q, In (a, b) (combine p (skipn r q)) ->
  exists i, nth_error p i = Some a /\ nth_error q (r + i) = Some b.
Proof.
  induction r as [|r IH]; intros p.
  - induction p as [|c p IH]; intros [|e q]; try easy.
    intros [[= -> ->]|[i H]%IH]; [now exists 0%nat | now exists (S i)].
  - intros [|e q]; [now destruct p | apply IH].
Qed.

(** Column i of a list that is read round and round. *)
Definition column (columns : list nat) (i : Z) : nat :=
  nth (Z.to_nat (i mod Z.of_nat (length columns))) columns 0%nat.

Section Cases.
  Context (banned : nat -> bool) (words : list word) (n : nat).

  Definition banned_columns (w : nat) : list nat := banned_from banned 0 (nth w words []).

  Definition links (w r : nat) : list equation :=
    let turn z := map (fun e => (e, z)) (banned_columns w) in
    let shifts := bump w 1 [] in
    map (fun '(c, (e, z)) => Equation c e shifts z)
      (combine (banned_columns 0) (skipn r (turn 0 ++ turn 1))).

  (** The matchings that are chosen, from the last word back to word 1. *)
  Fixpoint all_links (chosen : list nat) : list equation :=
    match chosen with [] => [] | r :: earlier => all_links earlier ++ links (length chosen) r end.

  Definition maps (f : list equation) (c : nat) (test : nat -> bool) : bool :=
    existsb (fun '(Equation source e _ _) => if (source =? c)%nat then test e else false) f.

  Fixpoint cells (w : nat) (i : Z) (count : nat) : list cell :=
    match count with
    | O => []
    | S count =>
      let c := column (seq 0 n) i in
      kept banned (letter words 0 c) (letter words w c) ++ cells w (i + 1) count
    end.

  (** The row strictly between columns c and e, round the circle. *)
  Definition row (w c e : nat) : list cell :=
    cells w (Z.of_nat c + 1) ((if c <? e then e else e + n) - c - 1)%nat.

  (** The column of the cycle that comes first after c, round the circle. *)
  Definition next_cut (cycle : list nat) (c : nat) : nat :=
    hd c (filter (member cycle) (seq (S c) (n - S c) ++ seq 0 c)).

  (** Whether f takes both ends of each row to those of the next, and of the last to [first]'s. *)
  Fixpoint chained (f : list equation) (first this : nat * nat) (later : list (nat * nat)) : bool :=
    let next := hd first later in
    maps f (fst this) (Nat.eqb (fst next)) && maps f (snd this) (Nat.eqb (snd next))
    && match later with [] => true | next :: later => chained f first next later end.

  (** The matchings of a case's children, if the case is right. Only a split has any. *)
  Definition subcases (chosen : list nat) (this : case) : option (list nat) :=
    let w := length chosen in
    let no_child (right : bool) := if right then Some [] else None in
    match this, chosen with
    | Split, _ =>
      let k := length (banned_columns 0) in
      if is_word words (S w) && (0 <? k)%nat && (length (banned_columns (S w)) =? k)%nat
      then Some (seq 0 k) else None
    | Letters c, r :: _ =>
      let c := N.to_nat c in
      no_child (maps (links w r) c (fun e => negb (letter words 0 c =? letter words w e)%nat))
    | Rigid cycle, r :: _ =>
      let cycle := map N.to_nat cycle in
      match map (fun c => (c, next_cut cycle c)) cycle with
      | [] => None
      | first :: later =>
        if chained (links w r) first first later
        then no_child (unalignable banned (map (fun '(c, e) => row w c e) (first :: later)))
        else None
      end
    | Order multipliers, _ =>
      let '(Form xs ds turns) := weighted multipliers (all_links chosen) (Form (repeat 0 n) [] 0) in
      no_child (forallb (Z.eqb 0) ds && against_order n (Form xs [] turns))
    | _, [] => None
    end.

  (** The cases come in preorder. Each open branch is given by the matchings that it has chosen. *)
  Fixpoint covers (cases : list case) (open : list (list nat)) : bool :=
    match cases, open with
    | [], [] => true
    | this :: later, chosen :: others =>
      match subcases chosen this with
      | Some matchings => covers later (map (fun r => r :: chosen) matchings ++ others)
      | None => false
      end
    | _, _ => false
    end.

  Context {insertable L x d W} (P : positions insertable words n L x d W) (O : ordered n L x d).
  Context (Hn : (0 < n)%nat) (Hbanned : forall a, banned a = true -> ~ insertable a).
  Context (Hlengths : forall w, (w < length words)%nat -> length (nth w words []) = n).

  (** ** The positions of some columns, on every turn *)

  Definition around (columns : list nat) (i : Z) : Z :=
    x (column columns i) + i / Z.of_nat (length columns) * L.

  Lemma around_at columns i j z : (j < length columns)%nat ->
    i = Z.of_nat j + z * Z.of_nat (length columns) ->
    column columns i = nth j columns 0%nat /\ around columns i = x (nth j columns 0%nat) + z * L.
  Proof.
    intros Hj ->. unfold around, column.
    now rewrite Z_mod_plus_full, Z.div_add, Z.mod_small, Z.div_small, Nat2Z.id by lia.
  Qed.

  Lemma around_nth columns i j c z : nth_error columns j = Some c ->
    i = Z.of_nat j + z * Z.of_nat (length columns) -> around columns i = x c + z * L.
  Proof.
    intros H Hi. rewrite <- (nth_error_nth _ _ 0%nat H). apply around_at; [|assumption].
    apply nth_error_Some. congruence.
  Qed.

  Lemma around_increasing columns i j : increasing n columns -> (0 < length columns)%nat ->
    i < j -> around columns i < around columns j.
  Proof.
    intros H Hk Hij. destruct (whole_turns i _ Hk) as (a & y & Ha & Hi).
    destruct (whole_turns j _ Hk) as (b & z & Hb & Hj).
    rewrite (proj2 (around_at _ _ _ _ Ha Hi)), (proj2 (around_at _ _ _ _ Hb Hj)).
    pose proof (x_range P (nth a columns 0%nat) ltac:(specialize (H a a); lia)).
    pose proof (x_range P (nth b columns 0%nat) ltac:(specialize (H b b); lia)).
    assert (y < z \/ y = z) as [| ->] by nia; [nia|].
    pose proof (x_increasing P (nth a columns 0%nat) (nth b columns 0%nat)).
    specialize (H a b). lia.
  Qed.

  Lemma around_order columns i j : increasing n columns -> (0 < length columns)%nat ->
    (around columns i < around columns j <-> i < j).
  Proof.
    intros H Hk. pose proof (around_increasing _ i j H Hk).
    pose proof (around_increasing _ j i H Hk). destruct (Z.eq_dec i j) as [->|]; lia.
  Qed.

  (** ** Some matching holds *)

  Lemma banned_columns_filter w : (w < length words)%nat ->
    banned_columns w = filter (fun c => banned (letter words w c)) (seq 0 n).
  Proof. intros Hw. rewrite <- (Hlengths w Hw). apply (banned_from_filter _ _ []). Qed.

  Lemma banned_increasing w : (w < length words)%nat -> increasing n (banned_columns w).
  Proof. intros ->%banned_columns_filter. apply increasing_filter. Qed.

  Lemma in_banned_columns w c : (w < length words)%nat ->
    (In c (banned_columns w) <-> (c < n)%nat /\ banned (letter words w c) = true).
  Proof. intros ->%banned_columns_filter. rewrite filter_In, in_seq. intuition lia. Qed.

  (** The banned letters of the necklace are the banned columns of any one word. *)
  Lemma banned_around w y : (w < length words)%nat -> (0 < length (banned_columns w))%nat ->
    (banned (W y) = true <-> exists i, y = around (banned_columns w) i + d w).
  Proof.
    intros Hw Hk. split.
    - intros H. replace y with (y - d w + d w) in H by lia.
      destruct (banned_is_column P w _ Hw (Hbanned _ H)) as (c & z & Hc & Hy & Hletter).
      destruct (In_nth (banned_columns w) c 0%nat) as (j & Hj & <-).
      { apply in_banned_columns; [|rewrite Hletter]; easy. }
      eexists. rewrite (proj2 (around_at _ _ j z Hj eq_refl)). lia.
    - intros [i ->]. destruct (whole_turns i _ Hk) as (j & z & Hj & Hi).
      rewrite (proj2 (around_at _ _ _ _ Hj Hi)).
      apply (nth_In _ 0%nat), in_banned_columns in Hj as [Hc H]; [|assumption].
      now rewrite (letter_at P w _ z _ Hw Hc) by lia.
  Qed.

  Definition is_shift (w : nat) (D : Z) : Prop := forall y, W (y + D + d w) = W y.

  (** Word w is word 0 shifted by D, which takes the banned columns as matching r says. *)
  Definition matches (w r : nat) (D : Z) : Prop :=
    is_shift w D /\ forall c e shifts z, In (Equation c e shifts z) (links w r) ->
      (c < n)%nat /\ (e < n)%nat /\ shifts = bump w 1 [] /\ x c + D = x e + z * L.

  Lemma banned_in_step w : (w < length words)%nat ->
    (0 < length (banned_columns 0))%nat -> (0 < length (banned_columns w))%nat ->
    exists j, forall i : nat,
      around (banned_columns 0) (Z.of_nat i) = around (banned_columns w) (j + Z.of_nat i) + d w.
  Proof.
    intros Hw Hp Hq. assert (H0 : (0 < length words)%nat) by lia.
    pose proof (fun i j => around_order _ i j (banned_increasing 0 H0) Hp) as HF.
    pose proof (fun i j => around_order _ i j (banned_increasing w Hw) Hq) as HG.
    set (F := around (banned_columns 0)) in *. set (G := around (banned_columns w)) in *.
    assert (Hsame : forall y, (exists i, y = F i + 0) <-> exists j, y = G j + d w).
    { intros y. unfold F, G. now rewrite <- (d_first P), <- !banned_around. }
    destruct (proj1 (Hsame (F 0))) as [j Hj]; [exists 0; lia|]. exists j.
    induction i as [|i IH]; [now rewrite Z.add_0_r|]. set (t := Z.of_nat (S i)).
    destruct (proj1 (Hsame (F t))) as [j' Hj']; [exists t; lia|].
    destruct (proj2 (Hsame (G (j + t) + d w))) as [i' Hi']; [now exists (j + t)|].
    pose proof (HF (Z.of_nat i) t). pose proof (HG (j + Z.of_nat i) j'). pose proof (HG j' (j + t)).
    pose proof (HG (j + Z.of_nat i) (j + t)). pose proof (HF (Z.of_nat i) i'). pose proof (HF i' t).
    lia.
  Qed.

  Lemma some_matching w : (w < length words)%nat -> (0 < length (banned_columns 0))%nat ->
    length (banned_columns w) = length (banned_columns 0) ->
    exists D r, (r < length (banned_columns 0))%nat /\ matches w r D.
  Proof.
    intros Hw Hk Hq. destruct (banned_in_step w) as [j Hj]; [lia..|].
    destruct (whole_turns j _ Hk) as (r & t & Hr & ->). exists (- d w - t * L), r.
    split; [assumption|]. split.
    { intros y. rewrite <- (N_periodic P y (- t)). f_equal. lia. }
    intros c e shifts z ([c' [e' z']] & [= -> -> <- ->] & H)%in_map_iff.
    apply in_combine_skipn in H as (i & Hc & He). specialize (Hj i).
    rewrite (around_nth _ _ i c 0 Hc) in Hj by lia.
    assert (exists m, nth_error (banned_columns w) m = Some e /\
      Z.of_nat (r + i) = Z.of_nat m + z * Z.of_nat (length (banned_columns w))) as (m & Hm & Hz).
    { destruct (lt_dec (r + i) (length (banned_columns w)));
        [rewrite nth_error_app1 in He | rewrite nth_error_app2 in He];
        rewrite ?map_length in *; try lia; rewrite nth_error_map in He;
        destruct (nth_error (banned_columns w) _) eqn:E in He; try easy;
        injection He as -> <-; eexists; (split; [exact E|lia]). }
    rewrite (around_nth _ _ m e (z + t) Hm) in Hj by lia.
    apply nth_error_In, in_banned_columns in Hc, Hm; [|lia..]. repeat split; lia.
  Qed.

  (** ** Each reason is sound *)

  Lemma maps_sound w r D c test : matches w r D -> maps (links w r) c test = true ->
    exists e z, test e = true /\ (c < n)%nat /\ (e < n)%nat /\ x c + D = x e + z * L.
  Proof.
    intros [_ Hlinks] ([source e shifts z] & Hlink%Hlinks & H)%existsb_exists.
    destruct (Nat.eqb_spec source c) as [->|]; [|easy]. now exists e, z.
  Qed.

  Lemma letter_first c z y : (0 < length words)%nat -> (c < n)%nat -> y = x c + z * L ->
    W y = letter words 0 c.
  Proof. intros H0 Hc ->. apply (letter_at P 0 c z); rewrite ?(d_first P); lia. Qed.

  Lemma letters_kept w c e z D : (w < length words)%nat -> is_shift w D ->
    (c < n)%nat -> (e < n)%nat -> x c + D = x e + z * L -> letter words 0 c = letter words w e.
  Proof.
    intros Hw HD Hc He H. rewrite <- (letter_first c 0 (x c)), <- HD by lia.
    apply (letter_at P w e z); lia.
  Qed.

  Section Rigid.
    Context (w r : nat) (D : Z) (Hw : (w < length words)%nat) (Hmatch : matches w r D).

    Let X := around (seq 0 n).
    Let V y := W (y + d w).

    Lemma column_order i j : X i < X j <-> i < j.
    Proof.
      apply around_order; [intros a b|]; rewrite seq_length; [|assumption].
      intros H. rewrite !seq_nth; lia.
    Qed.

    Lemma column_at i c z : (c < n)%nat -> i = Z.of_nat c + z * Z.of_nat n ->
      column (seq 0 n) i = c /\ X i = x c + z * L.
    Proof.
      intros Hc Hi. pose proof (around_at (seq 0 n) i c z) as H.
      rewrite seq_length, seq_nth in H; auto.
    Qed.

    (** A stretch of positions has the cells of the columns that lie in it. *)
    Lemma stretch_cells t len : forall y i count, X (i - 1) < y <= X i ->
      X (i + Z.of_nat count - 1) < y + Z.of_nat len <= X (i + Z.of_nat count) ->
      stretch banned W V (y + t * L) len = cells w i count.
    Proof.
      induction len as [|len IH]; intros y i count Hy Hend; cbn [stretch].
      { destruct count; [easy|]. pose proof (column_order (i + Z.of_nat (S count) - 1) i). lia. }
      replace (y + t * L + 1) with (y + 1 + t * L) by lia. destruct (Z.eq_dec y (X i)) as [E|E].
      - destruct count as [|count]; [rewrite Z.add_0_r in Hend; lia|]. cbn [cells]. f_equal.
        + destruct (whole_turns i n Hn) as (c & z & Hc & [-> HX]%(column_at _ _ _ Hc)).
          f_equal; [apply (letter_first c (z + t)) | apply (letter_at P w c (z + t))]; lia.
        + pose proof (column_order i (i + 1)). apply IH; [rewrite Z.add_simpl_r; lia|].
          replace (i + 1 + Z.of_nat count) with (i + Z.of_nat (S count)); lia.
      - rewrite (IH _ i count) by lia.
        destruct (column_or_inserted P (y + t * L)) as [(c & z & Hc & Hcolumn)|[Hinserted Hsame]].
        + destruct (column_at _ c (z - t) Hc eq_refl) as [_ HX]. set (j := Z.of_nat c + _) in HX.
          pose proof (column_order (i - 1) j). pose proof (column_order j i). lia.
        + unfold kept, V. rewrite Hsame, Nat.eqb_refl by assumption.
          destruct (banned _) eqn:Hb; [now apply Hbanned in Hb|easy].
    Qed.

    Definition width '((c, e) : nat * nat) : Z := x e - x c - 1 + if (c <? e)%nat then 0 else L.

    Lemma width_range c e : (c < n)%nat -> (e < n)%nat -> 0 <= width (c, e) < L.
    Proof.
      intros Hc He. pose proof (x_range P c). pose proof (x_range P e).
      pose proof (x_increasing P c e). pose proof (x_increasing P e c). unfold width.
      destruct (Nat.ltb_spec c e), (Nat.eq_dec c e) as [->|]; lia.
    Qed.

    Lemma row_stretch c e t : (c < n)%nat -> (e < n)%nat ->
      row w c e = stretch banned W V (x c + 1 + t * L) (Z.to_nat (width (c, e))).
    Proof.
      intros Hc He. pose proof (width_range c e Hc He) as Hwidth. symmetry.
      destruct (column_at (Z.of_nat c) c 0) as [_ Hstart]; [lia..|]. apply stretch_cells.
      - pose proof (column_order (Z.of_nat c) (Z.of_nat c + 1)). rewrite Z.add_simpl_r. lia.
      - set (j := Z.of_nat c + 1 + _). pose proof (column_order (j - 1) j). unfold width in *.
        destruct (column_at j e (if (c <? e)%nat then 0 else 1) He) as [_ Hend];
          destruct (Nat.ltb_spec c e); lia.
    Qed.

    (** The shift takes each row onto the next, so all are equally wide. *)
    Lemma chained_grid first later : forall c e t, chained (links w r) first (c, e) later = true ->
      map (fun '(c, e) => row w c e) ((c, e) :: later) =
        grid banned W V D (S (length later)) (x c + 1 + t * L) (Z.to_nat (width (c, e))) /\
      exists z, x c + Z.of_nat (S (length later)) * D = x (fst first) + z * L.
    Proof.
      induction later as [|[c' e'] later IH]; intros c e t [[H1 H2]%andb_prop H]%andb_prop;
        apply (maps_sound _ _ _ _ _ Hmatch) in H1 as (? & y & <-%Nat.eqb_eq & Hc & Hc' & Hy),
          H2 as (? & z & <-%Nat.eqb_eq & He & He' & Hz); cbn [fst snd hd length] in *.
      - split; [cbn [map grid]; now rewrite (row_stretch c e t) | exists y; lia].
      - apply (IH _ _ (t + y)) in H as [Hrows [z' Hz']]. split; [|exists (y + z'); lia].
        assert (Hwidth : width (c', e') = width (c, e)).
        { pose proof (width_range c e Hc He). pose proof (width_range c' e' Hc' He').
          assert (exists k, width (c', e') = width (c, e) + k * L) as [k Hk];
            [|assert (k = 0); nia].
          exists (y - z + (if (c' <? e')%nat then 0 else 1) - if (c <? e)%nat then 0 else 1).
          unfold width. destruct (c <? e)%nat, (c' <? e')%nat; lia. }
        rewrite map_cons, Hrows, Hwidth, (row_stretch c e t) by assumption.
        now replace (x c' + 1 + (t + y) * L) with (x c + 1 + t * L + D) by lia.
    Qed.

    Lemma rigid_sound first later : chained (links w r) first first later = true ->
      unalignable banned (map (fun '(c, e) => row w c e) (first :: later)) <> true.
    Proof.
      destruct first as [c e]. intros [-> [z Hz]]%(chained_grid _ _ _ _ 0) H. cbn [fst] in Hz.
      apply (unalignable_sound _ W V D (S (length later))) in H.
      - apply H. now do 2 eexists.
      - apply Hmatch.
      - intros y. unfold V. rewrite <- (N_periodic P (y + d w) z). f_equal. lia.
    Qed.
  End Rigid.

  (** The chosen matchings are those of the insertion, whose shifts are D. *)
  Fixpoint right_choice (D : nat -> Z) (chosen : list nat) : Prop :=
    match chosen with
    | [] => True
    | r :: earlier => let w := length chosen in
      (w < length words)%nat /\ matches w r (D w) /\ right_choice D earlier
    end.

  Lemma all_links_hold D chosen : right_choice D chosen -> Forall (holds L x D) (all_links chosen).
  Proof.
    induction chosen as [|r earlier IH]; [constructor|]. intros (_ & [_ H] & Hearlier).
    apply Forall_app. split; [auto|]. apply Forall_forall. intros [c e s z] (_ & _ & -> & Hlink)%H.
    unfold holds. rewrite dot_bump. cbn [dot]. lia.
  Qed.

  Definition all_matched (D : nat -> Z) : Prop :=
    forall w, (w < length words)%nat -> (0 < length (banned_columns 0))%nat ->
    length (banned_columns w) = length (banned_columns 0) ->
    exists r, (r < length (banned_columns 0))%nat /\ matches w r (D w).

  (** If the matchings of a case are right, so are those of some child. *)
  Lemma subcases_complete D chosen this matchings : all_matched D -> right_choice D chosen ->
    subcases chosen this = Some matchings ->
    exists r, In r matchings /\ right_choice D (r :: chosen).
  Proof.
    intros HD Hright. destruct this as [|c|cycle|ks]; cbn [subcases].
    - destruct (_ && _) eqn:H; [intros [= <-]|easy]. unfold is_word in H.
      rewrite !andb_true_iff, !Nat.ltb_lt, Nat.eqb_eq in H. destruct H as [[Hw Hk] Hq].
      destruct (HD _ Hw Hk Hq) as (r & Hr & H). exists r. split; [apply in_seq; lia | easy].
    - destruct chosen as [|r earlier]; [easy|]. destruct Hright as (Hw & Hmatch & _).
      destruct maps eqn:H; [|easy].
      apply (maps_sound _ _ _ _ _ Hmatch) in H as (e & z & H & Hc & He & Hlink).
      now rewrite (letters_kept _ _ _ _ _ Hw (proj1 Hmatch) Hc He Hlink), Nat.eqb_refl in H.
    - destruct chosen as [|r earlier]; [easy|]. destruct Hright as (Hw & Hmatch & _).
      destruct (map _ (map _ cycle)) as [|first later]; [easy|]. destruct chained eqn:H; [|easy].
      apply (rigid_sound _ _ _ Hw Hmatch) in H. now destruct unalignable.
    - apply all_links_hold in Hright.
      pose proof (value_weighted L x D _ Hright ks (Form (repeat 0 n) [] 0)) as E.
      destruct weighted as [xs ds turns]. destruct (_ && _) eqn:H; [exfalso|easy].
      apply andb_prop in H as [Hds H%(against_order_positive L x d O)]; [|assumption].
      simpl in E, H. rewrite (dot_zero ds Hds), (dot_zero (repeat 0 n)) in E; [lia|].
      apply forallb_forall. now intros a ->%repeat_spec.
  Qed.

  (** So no open branch of a whole tree of cases has the right matchings. *)
  Lemma covers_branches D cases : all_matched D -> forall open, covers cases open = true ->
    forall chosen, In chosen open -> ~ right_choice D chosen.
  Proof.
    intros HD. induction cases as [|this later IH]; intros [|first others] H chosen Hin Hright;
      try easy.
    simpl in H. destruct (subcases first this) as [matchings|] eqn:E; [|easy].
    destruct Hin as [->|Hin]; [|apply (IH _ H chosen); auto using in_or_app].
    apply (subcases_complete D) in E as (r & Hr & Hchild); [|assumption..].
    apply (IH _ H (r :: chosen)); [|assumption].
    apply in_or_app. left. now apply (in_map (fun r => r :: chosen)).
  Qed.

  Theorem covers_sound cases : covers cases [[]] <> true.
  Proof.
    assert (exists D, all_matched D) as [D HD].
    { apply (finite_choice (fun w D => (0 < length (banned_columns 0))%nat ->
        length (banned_columns w) = length (banned_columns 0) ->
        exists r, (r < length (banned_columns 0))%nat /\ matches w r D)). intros w Hw.
      destruct (lt_dec 0 (length (banned_columns 0))) as [Hk|]; [|now exists 0].
      destruct (Nat.eq_dec (length (banned_columns w)) (length (banned_columns 0))) as [Hq|];
        [|now exists 0].
      destruct (some_matching w Hw Hk Hq) as [D H]. now exists D. }
    intros H. apply (covers_branches D _ HD _ H []); [now left | easy].
  Qed.
End Cases.
