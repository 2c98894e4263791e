(** Rows that cannot be aligned.

    Position y has the letters U y and V y in two padded words, and V (y + D) = U y. If b steps of D
    make whole turns, stack the stretches that start at y, y + D, ... as b rows. Down each column of
    this grid, and round to its top, the first letter of a cell is the second of the next. Without
    the cells that could have been inserted, the rows are known. The search takes one column of the
    grid at a time off them, in every possible way, and must never use them up. *)

From Coq Require Import Bool FMapPositive Lia List Permutation ZArith.
From Binequal Require Import Spec Positions Witnesses Counts Sums Equations Walks.
Import ListNotations.

Definition cell := (nat * nat)%type.

Definition rows := list (list cell).

Fixpoint same_lists {A} (same : A -> A -> bool) (u v : list A) : bool :=
  match u, v with
  | [], [] => true
  | a :: u, b :: v => if same a b then same_lists same u v else false
  | _, _ => false
  end.

Lemma same_lists_equal {A} (same : A -> A -> bool) : (forall a b, same a b = true -> a = b) ->
  forall u v, same_lists same u v = true -> u = v.
Proof.
  intros H. induction u as [|a u IH]; intros [|b v]; simpl; try easy.
  destruct (same a b) eqn:E; [|easy]. intros ->%IH. now apply H in E as ->.
Qed.

Definition same_rows : rows -> rows -> bool :=
  same_lists (same_lists (fun s t : cell => (fst s =? fst t) && (snd s =? snd t))).

Lemma same_rows_equal s t : same_rows s t = true -> s = t.
Proof.
  revert s t. apply same_lists_equal, same_lists_equal.
  intros [a b] [c e] [H1%Nat.eqb_eq H2%Nat.eqb_eq]%andb_prop. simpl in *. congruence.
Qed.

Section Search.
  Context (banned : nat -> bool).

  (** A cell, unless it could have been inserted. *)
  Definition kept (a b : nat) : list cell := if (a =? b) && negb (banned a) then [] else [(a, b)].

  (** What can be left after a column, if the next cell must have the second letter [needed]. *)
  Fixpoint after_column (top needed : nat) (s : rows) : list rows :=
    match s with
    | [] => if needed =? top then [[]] else []
    | row :: below =>
      (if banned needed then [] else map (cons row) (after_column top needed below)) ++
      match row with
      | (a, b) :: rest => if b =? needed then map (cons rest) (after_column top a below) else []
      | [] => []
      end
    end.

  Definition tops (s : rows) : list nat := flat_map (fun row => map snd (firstn 1 row)) s.

  Definition successors (s : rows) : list rows :=
    filter (fun t => negb (same_rows t s))
      (flat_map (fun top => after_column top top s) (nodup Nat.eq_dec (tops s))).

  Definition used_up : rows -> bool :=
    forallb (fun row => match row with [] => true | _ => false end).

  (** The dead ends are remembered under the lengths of their rows, as digits to some base. *)
  Definition key (base : positive) (s : rows) : positive :=
    fold_left (fun k row => base * k + Pos.of_succ_nat (length row))%positive s 1%positive.

  Definition known base (s : rows) (dead : PositiveMap.t rows) : bool :=
    match PositiveMap.find (key base s) dead with Some t => same_rows t s | None => false end.

  Fixpoint explore base (depth : nat) (dead : option (PositiveMap.t rows)) (s : rows) :=
    match depth, dead with
    | S depth, Some table =>
      if known base s table then dead else if used_up s then None else
      option_map (PositiveMap.add (key base s) s)
        (fold_left (explore base depth) (successors s) dead)
    | _, _ => None
    end.

  Definition unalignable (s : rows) : bool :=
    let size := S (length (concat s)) in
    if explore (Pos.of_succ_nat size) size (Some (PositiveMap.empty rows)) s then true else false.

  Context (U V : Z -> nat) (D : Z) (b : nat).
  Context (Hshift : forall y, V (y + D)%Z = U y).
  Context (Hturns : forall y, V (y + Z.of_nat b * D)%Z = V y).

  Fixpoint stretch (y : Z) (len : nat) : list cell :=
    match len with 0 => [] | S len => kept (U y) (V y) ++ stretch (y + 1) len end.

  Fixpoint grid (height : nat) (y : Z) (len : nat) : rows :=
    match height with 0 => [] | S height => stretch y len :: grid height (y + D) len end.

  Definition aligned (s : rows) : Prop := exists y len, s = grid b y len.

  Lemma grid_after_column len height : forall y top, top = V (y + Z.of_nat height * D)%Z ->
    In (grid height (y + 1) len) (after_column top (V y) (grid height y (S len))).
  Proof.
    induction height as [|height IH]; intros y top Htop; cbn [grid after_column stretch].
    - rewrite Htop, Z.add_0_r, Nat.eqb_refl. now left.
    - specialize (IH (y + D)%Z top ltac:(rewrite Htop; f_equal; lia)).
      rewrite Hshift in IH. replace (y + 1 + D)%Z with (y + D + 1)%Z by lia.
      apply in_or_app. unfold kept. destruct (_ && _) eqn:E; cbn [app].
      + apply andb_prop in E as [<-%Nat.eqb_eq ->%negb_true_iff]. left. now apply in_map.
      + right. rewrite Nat.eqb_refl. now apply in_map.
  Qed.

  (** A column of inserted cells changes nothing. Any other starts with the letter of some row. *)
  Lemma after_column_top top a s : forall t, In t (after_column top a s) -> t = s \/ In a (tops s).
  Proof.
    induction s as [|row below IH]; intros t; cbn [after_column tops flat_map].
    - destruct (a =? top); simpl; intuition.
    - rewrite !in_app_iff. intros [H|H].
      + destruct (banned a); [easy|]. apply in_map_iff in H as (t' & <- & [->|]%IH); auto.
      + destruct row as [|[c e] rest]; [easy|]. destruct (Nat.eqb_spec e a); simpl; tauto.
  Qed.

  Lemma aligned_successor s : aligned s -> used_up s = false ->
    exists t, In t (successors s) /\ aligned t.
  Proof.
    intros (y & len & ->). revert y. induction len as [|len IH]; intros y H.
    - exfalso. clear - H. revert y H. induction b; simpl; eauto. easy.
    - pose proof (grid_after_column len b y (V y) (eq_sym (Hturns y))) as Hin.
      destruct (same_rows (grid b (y + 1) len) (grid b y (S len))) eqn:E.
      { apply same_rows_equal in E. rewrite <- E in *. auto. }
      destruct (after_column_top _ _ _ _ Hin) as [Hsame|Htop]; [rewrite <- Hsame in *; auto|].
      exists (grid b (y + 1) len). split; [|now exists (y + 1)%Z, len].
      apply filter_In. rewrite E, in_flat_map. split; [|easy]. exists (V y). now rewrite nodup_In.
  Qed.

  Definition all_dead (table : PositiveMap.t rows) : Prop :=
    forall k s, PositiveMap.find k table = Some s -> ~ aligned s.

  Lemma explore_sound base depth : forall pending before after,
    fold_left (explore base depth) pending before = Some after ->
    exists table, before = Some table /\
      (all_dead table -> all_dead after /\ forall s, In s pending -> ~ aligned s).
  Proof.
    induction depth as [|depth IHdepth]; induction pending as [|s pending IH];
      intros before after H; try (now exists after); cbn [fold_left] in H;
      apply IH in H as (middle & H & Hlater); [easy|].
    destruct before as [table|]; [|easy]. exists table. split; [easy|]. intros Htable.
    enough (all_dead middle /\ ~ aligned s) as [[Hafter Hpending]%Hlater Hs].
    { split; [assumption|]. intros t [<-|]; auto. }
    cbn [explore] in H. destruct (known base s table) eqn:Hknown.
    - injection H as <-. split; [assumption|]. unfold known in Hknown.
      destruct PositiveMap.find eqn:E; [|easy]. apply same_rows_equal in Hknown as <-. eauto.
    - destruct (used_up s) eqn:Hleft; [easy|].
      destruct (fold_left _ _ _) as [inner|] eqn:E; [|easy].
      injection H as <-. apply IHdepth in E as (? & [= <-] & E).
      destruct (E Htable) as [Hinner Hsuccessors].
      assert (Hs : ~ aligned s).
      { intros (t & Hin & Ht)%aligned_successor; [now apply (Hsuccessors t)|assumption]. }
      split; [|assumption]. intros k t. rewrite PositiveMapAdditionalFacts.gsspec.
      destruct PositiveMap.E.eq_dec; [now intros [= <-] | apply Hinner].
  Qed.

  Theorem unalignable_sound s : unalignable s = true -> ~ aligned s.
  Proof.
    unfold unalignable. destruct explore eqn:E; [intros _|easy].
    apply (explore_sound _ _ [s]) in E as (? & [= <-] & H). apply H; [|now left].
    intros k u. now rewrite PositiveMap.gempty.
  Qed.
End Search.
