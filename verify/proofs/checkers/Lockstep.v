(** A search through every insertion of one length into two words.

    An insertion is a list of cells, each with a top and a bottom letter: the columns of the two
    words, and inserted cells with one letter twice. If the top row is a ++ b and the bottom row is
    b ++ a, cut the cells after a, into X ++ Y. Then the bottom row of X ++ Y is the top row of
    Y ++ X. The search guesses the columns of X, and reads these two rows in lockstep. While X
    lasts, each step chooses a cell of X and one of Y. After that, it chooses a cell of Y, whose top
    letter must be the bottom letter of an earlier one. Those wait in a queue.

    Only one thing is proved: the search is never [Exhausted] if there is an insertion to find. *)

From Coq Require Import Bool Lia List ZArith.
From Binequal Require Import Spec ListFacts Witnesses.
Import ListNotations.

(** * Searches with a limit of work *)

Inductive result := Exhausted (steps_left : N) | Found (gaps : list word) | Stopped.

(** A search takes the number of steps that it may use. *)
Definition search := N -> result.

Definition either (s t : search) : search :=
  fun steps => match s steps with Exhausted rest => t rest | other => other end.

Fixpoint any {A} (s : A -> search) (choices : list A) (steps : N) : result :=
  match choices with [] => Exhausted steps | a :: rest => either (s a) (any s rest) steps end.

Definition spend (cost : N) (s : search) : search :=
  fun steps => match (steps - cost)%N with 0%N => Stopped | rest => s rest end.

Definition never_exhausted (s : search) : Prop := forall steps rest, s steps <> Exhausted rest.

Lemma either_left s t : never_exhausted s -> never_exhausted (either s t).
Proof. intros H steps rest. unfold either. destruct (s steps) eqn:E; [now apply H in E|easy..]. Qed.

Lemma either_right s t : never_exhausted t -> never_exhausted (either s t).
Proof. intros H steps rest. unfold either. destruct (s steps); [apply H|easy..]. Qed.

Lemma any_choice {A} (a : A) s choices :
  In a choices -> never_exhausted (s a) -> never_exhausted (any s choices).
Proof.
  intros Ha H. induction choices as [|b rest IH]; [easy|].
  destruct Ha as [->|Ha]; [apply (either_left _ (any s rest)), H|].
  apply (either_right (s b)), IH, Ha.
Qed.

Lemma spend_any cost s : never_exhausted s -> never_exhausted (spend cost s).
Proof. intros H steps rest. unfold spend. destruct (steps - cost)%N; [easy | apply H]. Qed.

(** * Cells *)

(** A letter is in binary here, and its last bit says whether it may be inserted. *)
Definition code (insertable : list nat) (a : nat) : positive :=
  (if member insertable a then xI else xO) (Pos.of_succ_nat a).

Definition letter (a : positive) : nat := pred (Pos.to_nat (Pos.div2 a)).

Lemma letter_code insertable a : letter (code insertable a) = a.
Proof. unfold letter, code. destruct member; apply SuccNat2Pos.pred_id. Qed.

Record cell := Cell { top : positive; bottom : positive; inserted : bool }.

Fixpoint gaps_of (cells : list cell) : list word :=
  match cells with
  | [] => []
  | c :: rest =>
    let later := gaps_of rest in
    if inserted c then (letter (top c) :: hd [] later) :: tl later else [] :: later
  end.

(** Whether the bottom row of the first cells is the top row of the second. *)
Fixpoint rows_agree (X Y : list cell) : bool :=
  match X, Y with
  | [], [] => true
  | c :: X, e :: Y => if Pos.eqb (bottom c) (top e) then rows_agree X Y else false
  | _, _ => false
  end.

Lemma rows_agree_complete X : forall Y, map bottom X = map top Y -> rows_agree X Y = true.
Proof.
  induction X as [|c X IH]; intros [|e Y]; try easy. simpl. intros [= -> H%IH].
  now rewrite Pos.eqb_refl.
Qed.

Section Search.
  (** [accept] has the last word on the gaps. The costs are in steps: that of a pass over the
      cells, and that of [accept]. *)
  Context (insertable : list nat) (accept : list word -> bool) (pass_cost accept_cost : N).

  (** The cells are these columns, and so many inserted cells. *)
  Inductive extends : list cell -> nat -> list cell -> Prop :=
  | extends_nil : extends [] 0 []
  | extends_column c y j Y : extends y j Y -> extends (c :: y) j (c :: Y)
  | extends_inserted a y j Y : In a insertable -> extends y j Y ->
      extends y (S j) (Cell (code insertable a) (code insertable a) true :: Y).

  Lemma extends_length y j Y : extends y j Y -> length Y = length y + j.
  Proof. induction 1; simpl; lia. Qed.

  Lemma extends_split X Y : forall w m, extends w m (X ++ Y) ->
    exists x y i j, w = x ++ y /\ m = i + j /\ extends x i X /\ extends y j Y.
  Proof.
    induction X as [|c X IH]; intros w m H; [exists [], w, 0, m; auto using extends_nil|].
    inversion H as [|? ? ? ? Hrest|? ? ? ? Ha Hrest]; subst;
      apply IH in Hrest as (x & y' & i & j' & -> & -> & HX & HY).
    - exists (c :: x), y', i, j'. auto using extends_column.
    - exists x, y', (S i), j'. auto using extends_inserted.
  Qed.

  Lemma extends_constant y j Y : extends y j Y -> map bottom Y = map top Y -> rows_agree y y = true.
  Proof. induction 1; simpl; [easy | |]; intros [=]; [apply Pos.eqb_eq in H1 as ->|]; auto. Qed.

  (** * The search

      x and y are the columns that X and Y have yet to get, and [spare] cells are yet to be
      inserted. xs and ys are the cells that they have, the latest first. *)

  (** One step: give Y a cell with the top letter a, in each possible way, and go on. *)
  Definition next_cell (a : positive) (y : list cell) (spare : nat)
      (go_on : cell -> list cell -> nat -> search) : search :=
    fun steps => match N.pred steps with
    | 0%N => Stopped
    | steps =>
      match
        match y with
        | c :: y => if Pos.eqb (top c) a then go_on c y spare steps else Exhausted steps
        | [] => Exhausted steps
        end, spare, a
      with
      | Exhausted steps, S spare, xI _ => go_on (Cell a a true) y spare steps
      | other, _, _ => other
      end
    end.

  Lemma next_cell_complete y j c Y : extends y j (c :: Y) ->
    exists y' j', extends y' j' Y /\ forall i go_on,
      never_exhausted (go_on c y' (i + j')) -> never_exhausted (next_cell (top c) y (i + j) go_on).
  Proof.
    inversion 1 as [|? y' j' ? HY|a y' j' ? Ha HY]; subst; do 2 eexists; (split; [exact HY|]);
      intros i go_on Hgo steps rest; unfold next_cell; destruct (N.pred steps); try easy.
    - rewrite Pos.eqb_refl. destruct (go_on c y') eqn:E; [now apply Hgo in E|easy..].
    - rewrite Nat.add_succ_r. apply member_spec in Ha. unfold code in *. rewrite Ha in *. cbn [top].
      destruct (match y with [] => _ | _ => _ end); [apply Hgo|easy..].
  Qed.

  Definition try_cells (cells : list cell) : search :=
    spend accept_cost (fun steps =>
      let gaps := gaps_of cells in if accept gaps then Found gaps else Exhausted steps).

  Lemma try_cells_complete cells :
    accept (gaps_of cells) = true -> never_exhausted (try_cells cells).
  Proof. intros H. apply spend_any. cbv zeta. now rewrite H. Qed.

  Definition finish (xs ys queue : list cell) : search :=
    fun steps =>
    if rows_agree queue (rev_append xs [])
    then try_cells (rev_append xs (rev_append ys [])) steps else Exhausted steps.

  (** X is complete, and the queue is [front ++ rev back]. It is empty only if X is. That takes two
      equal words, and the search does not go into it. *)
  Fixpoint after_X (depth : nat) (xs ys front back y : list cell) (spare : nat) (steps : N) :=
    match depth, y, spare with
    | 0, _, _ => Stopped
    | _, [], 0 => spend pass_cost (finish xs ys (front ++ rev_append back [])) steps
    | S depth, _, _ =>
      let read c front back :=
        next_cell (bottom c) y spare
          (fun e => after_X depth xs (e :: ys) front (e :: back)) steps in
      match front with
      | c :: front => read c front back
      | [] => match rev_append back [] with
              | c :: front => read c front []
              | [] => if rows_agree y y then Stopped else Exhausted steps
              end
      end
    end.

  Lemma after_X_complete xs depth : forall ys front back y j Y, extends y j Y ->
    map bottom ((front ++ rev back) ++ Y) = map top (Y ++ rev xs) ->
    accept (gaps_of (rev xs ++ rev ys ++ Y)) = true ->
    never_exhausted (after_X depth xs ys front back y j).
  Proof.
    induction depth as [|depth IH]; intros ys front back y j [|e Y] HY Hrows Haccept; try easy.
    - inversion HY; subst. rewrite app_nil_r in Hrows, Haccept. apply spend_any.
      unfold finish. rewrite <- !rev_alt, rev_append_rev, rows_agree_complete by easy.
      now apply try_cells_complete.
    - assert (Hread : forall c front' back', front ++ rev back = c :: front' ++ rev back' ->
        never_exhausted
          (next_cell (bottom c) y j (fun e => after_X depth xs (e :: ys) front' (e :: back')))).
      { intros c front' back' E. rewrite E in Hrows. injection Hrows as -> Hrows.
        destruct (next_cell_complete _ _ _ _ HY) as (y' & j' & HY' & Hnext).
        apply (Hnext 0), (IH _ _ _ _ _ _ HY'); simpl; now rewrite <- ?app_assoc in *. }
      assert (Hempty : front ++ rev back = [] -> rows_agree y y = true).
      { intros E. rewrite E in Hrows. apply (extends_constant _ _ _ HY).
        destruct (rev xs); [now rewrite app_nil_r in Hrows|]. apply (f_equal (@length _)) in Hrows.
        rewrite !length_of_map, !length_of_app in Hrows. simpl in Hrows. lia. }
      intros steps rest. cbn [after_X]. rewrite <- rev_alt.
      destruct y, j; [easy|..]; (destruct front; [destruct (rev back) eqn:E|]);
        try (now rewrite Hempty); apply Hread; simpl; now rewrite ?app_nil_r.
  Qed.

  (** X may get up to [room] more cells. *)
  Fixpoint within_X (letters : list positive) (depth room : nat) (xs ys x y : list cell)
      (spare : nat) (steps : N) : result :=
    match
      match x with
      | [] => spend pass_cost (after_X depth xs ys [] ys y spare) steps
      | _ => Exhausted steps
      end, room
    with
    | Exhausted steps, S room =>
      let read c x spare :=
        next_cell (bottom c) y spare (fun e => within_X letters depth room (c :: xs) (e :: ys) x) in
      match match x with c :: x => read c x spare steps | [] => Exhausted steps end, spare with
      | Exhausted steps, S spare => any (fun a => read (Cell a a true) x spare) letters steps
      | other, _ => other
      end
    | other, _ => other
    end.

  Lemma within_X_complete depth x i X : extends x i X -> forall room xs ys y j Y, extends y j Y ->
    length X <= room -> length X <= length Y ->
    map bottom (X ++ rev ys ++ Y) = map top (Y ++ rev xs ++ X) ->
    accept (gaps_of (rev xs ++ X ++ rev ys ++ Y)) = true ->
    never_exhausted (within_X (map (code insertable) insertable) depth room xs ys x y (i + j)).
  Proof.
    induction 1 as [|c x i X _ IH|a x i X Ha _ IH];
      intros room xs ys y j Y HY Hroom Hlen Hrows Haccept.
    { rewrite app_nil_r in Hrows.
      pose proof (after_X_complete xs depth ys [] ys y j Y HY Hrows Haccept) as H.
      apply (spend_any pass_cost) in H.
      intros steps rest. destruct room; cbn [within_X Nat.add];
        (destruct spend eqn:E; [now apply H in E|easy..]). }
    all: destruct room as [|room], Y as [|e Y]; simpl in Hroom, Hlen; try lia.
    all: destruct (next_cell_complete _ _ _ _ HY) as (y' & j' & HY' & Hnext).
    all: injection Hrows as Hletter Hrows; intros steps rest; cbn [within_X Nat.add].
    - destruct next_cell eqn:E; [exfalso; revert E|easy..]. rewrite Hletter.
      apply Hnext, (IH _ _ _ _ _ _ HY'); try lia; simpl; now rewrite <- ?app_assoc.
    - destruct (match x with [] => spend _ _ _ | _ => _ end); try easy.
      destruct (match x with [] => _ | _ => _ end); try easy.
      apply (any_choice (code insertable a)); [now apply in_map|].
      cbn [bottom]. rewrite Hletter at 1.
      apply Hnext, (IH _ _ _ _ _ _ HY'); try lia; simpl; now rewrite <- ?app_assoc.
  Qed.

  (** Insert [spare] cells among the columns, where X is at most half of all the cells. *)
  Definition lockstep (columns : list cell) (spare : nat) : search :=
    fun steps =>
    let total := length columns + spare in
    let half := Nat.div2 total in
    let letters := map (code insertable) insertable in
    any (fun cut => spend pass_cost (fun steps =>
           within_X letters (S total) half [] []
             (firstn cut columns) (skipn cut columns) spare steps))
      (seq 0 (S (Nat.min half (length columns)))) steps.

  Theorem lockstep_complete columns spare X Y : extends columns spare (X ++ Y) ->
    length X <= length Y -> map bottom (X ++ Y) = map top (Y ++ X) ->
    accept (gaps_of (X ++ Y)) = true -> never_exhausted (lockstep columns spare).
  Proof.
    intros H Hlen Hrows Haccept. unfold lockstep. rewrite <- (extends_length _ _ _ H).
    apply extends_split in H as (x & y & i & j & -> & -> & HX & HY).
    assert (Hhalf : length X <= Nat.div2 (length (X ++ Y))).
    { rewrite length_of_app. pose proof (Nat.div2_odd (length X + length Y)) as E.
      destruct Nat.odd; cbn [Nat.b2n] in E; lia. }
    apply (any_choice (length x)).
    - apply extends_length in HX. rewrite in_seq, (length_of_app x). lia.
    - rewrite firstn_app, skipn_app, firstn_all, skipn_all, Nat.sub_diag, app_nil_r.
      now apply spend_any, (within_X_complete _ _ _ _ HX _ [] [] _ _ _ HY).
  Qed.

  (** * With no two words to go by *)

  (** Insert [spare] cells among the columns y in every way. ys are the cells so far. *)
  Fixpoint every_insertion (spare : nat) : list cell -> list cell -> search :=
    fix along y ys steps :=
    match spare, y with
    | 0, _ => spend 1 (try_cells (rev_append ys y)) steps
    | S fewer, _ =>
      let insert a := every_insertion fewer y (Cell a a true :: ys) in
      either (any insert (map (code insertable) insertable))
        (match y with c :: y => along y (c :: ys) | [] => Exhausted end) steps
    end.

  Lemma extends_nothing y j Y : extends y j Y -> j = 0 -> Y = y.
  Proof. induction 1 as [|c y j Y _ IH|]; intros E; [easy | now rewrite IH | easy]. Qed.

  Theorem every_insertion_complete y j Y : extends y j Y -> forall ys,
    accept (gaps_of (rev_append ys Y)) = true -> never_exhausted (every_insertion j y ys).
  Proof.
    assert (Hlast : forall y ys, accept (gaps_of (rev_append ys y)) = true ->
      never_exhausted (every_insertion 0 y ys)).
    { intros [|] ys H; now apply spend_any, try_cells_complete. }
    induction 1 as [|c y [|j] Y HY IH|a y j Y Ha _ IH]; intros ys Haccept.
    - now apply Hlast.
    - rewrite (extends_nothing _ _ _ HY) in Haccept by easy. now apply Hlast.
    - apply (either_right _ (every_insertion (S j) y (c :: ys))), IH, Haccept.
    - destruct y; apply either_left, (any_choice (code insertable a)); auto using in_map.
  Qed.
End Search.
