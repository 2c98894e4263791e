(** Every grounded cycle has a run that returns.

    Start after the column that no arc passes over, with a queue of one place, and take the columns
    in turn. One that closes an arc waits, by insertions, until a 1 is at the front. Any other needs
    a 0 at the front. At height 0 there is one. Higher up, the run so far is widened: a new place,
    always 0, is traced back to the start, at the cost of one insertion for each lap.

    The run ends with at most one arc open, which the last column has just opened. Insertions take
    that state to the one in which the run began. *)

From Coq Require Import Arith Lia List.
From Binequal Require Import Spec Heights Queues.
Import ListNotations.

#[local] Coercion Nat.b2n : bool >-> nat.

(** * Insertions alone *)

(** They move 0s from the front to the back. *)
Lemma turn_zeros i : forall s, run (repeat false i ++ s) [] (s ++ repeat false i).
Proof.
  induction i as [|i IH]; intros s; simpl; [rewrite app_nil_r|]; constructor.
  specialize (IH (s ++ [false])). now rewrite <- !app_assoc in *.
Qed.

Lemma ones_zeros i : ones (repeat false i) = 0.
Proof. now induction i. Qed.

(** The oldest open arc has only 0s before it. *)
Lemma oldest_arc s : ones s <> 0 ->
  exists i t, s = repeat false i ++ true :: t /\ ones s = S (ones t).
Proof.
  induction s as [|[|] s IH]; simpl; intros H; [easy | now exists 0, s |].
  destruct (IH H) as (i & t & -> & E). now exists (S i), t.
Qed.

(** Insertions move a lone arc from the back to any place. *)
Lemma lone_arc (a : bool) t s : ones t = 0 -> ones s = a -> length s = S (length t) ->
  run (t ++ [a]) [] s.
Proof.
  intros Ht Hs Hlength. rewrite (no_ones t Ht). destruct a; simpl in Hs.
  - destruct (oldest_arc s) as (i & r & -> & E); [lia|].
    rewrite app_length, repeat_length in Hlength. simpl in Hlength.
    rewrite (no_ones r) by lia. replace (length t) with (length r + i) by lia.
    pose proof (turn_zeros (length r) (repeat false i ++ [true])) as H.
    now rewrite repeat_app, <- !app_assoc in *.
  - rewrite (no_ones s Hs), Hlength, <- repeat_cons. constructor.
Qed.

(** * Widening. [Add false s s'] says that s' is s with one more 0. *)

(** A new 0 at the back of the queue was inserted; any other was there a step before. *)
Lemma widen_step s a wide : Add false (s ++ [a]) wide ->
  exists s', Add false s s' /\ run (s' ++ [a]) [] wide.
Proof.
  intros H. apply Add_split in H as (p & q & E & ->). induction q as [|c q _] using rev_ind.
  - rewrite app_nil_r in E. subst p. exists (false :: s). split; repeat constructor.
  - rewrite app_assoc in E. apply app_inj_tail in E as [-> <-].
    exists (p ++ false :: q). split; [apply Add_app|]. rewrite <- app_assoc. constructor.
Qed.

(** A run can be widened to have one more 0 at any chosen place of its final state. *)
Lemma widen s w e wide : run s w e -> Add false e wide ->
  exists s', Add false s s' /\ run s' w wide.
Proof.
  intros Hrun Hwide. induction Hrun as [s|s w e _ IH|a b s w e _ IH]; [eauto using run|..];
    destruct (IH Hwide) as (m & Hm & Hrest); destruct (widen_step _ _ _ Hm) as (s' & Hs & Hstep);
    pose proof (run_app _ _ _ _ _ Hstep Hrest); eauto using run, Add.
Qed.

(** Widening opens no arc. *)
Lemma ones_widened s s' : Add false s s' -> ones s' = ones s.
Proof. induction 1; simpl; lia. Qed.

(** * Taking the columns in turn *)

(** A run can go on until b is at the front. It widens by one place if b is 0 and an arc is open. *)
Lemma bring_to_front (b : bool) over s w e : run s w e -> s <> [] -> ones e = b + over ->
  exists s' t, run s' w (b :: t) /\ ones s' = ones s /\ ones t = over /\
    length s' + (b + over =? 0) + b = length s + 1.
Proof.
  intros Hrun Hs He. destruct b; [|destruct over as [|over]]; simpl in *.
  - destruct (oldest_arc e) as (i & t & -> & E); [lia|]. exists s, (t ++ repeat false i).
    rewrite ones_app, ones_zeros. split; [|lia].
    rewrite <- (app_nil_r w). apply (run_app _ _ _ _ _ Hrun), turn_zeros.
  - destruct e as [|[|] t]; [apply run_length in Hrun; now destruct s | easy |].
    exists s, t. auto.
  - destruct (widen _ _ _ (false :: e) Hrun) as (s' & Hadd & Hwide); [constructor|].
    exists s', e. rewrite (ones_widened _ _ Hadd), (Add_length Hadd). repeat split; auto; lia.
Qed.

(** So a run can go on along any path. *)
Lemma follow_path h w hs h' : path h w hs h' ->
  forall s w0 e, run s w0 e -> s <> [] -> ones e = h ->
  exists s' e', run s' (w0 ++ w) e' /\ s' <> [] /\ ones s' = ones s /\ ones e' = h' /\
    length s' + lows hs + weight (lower w) = length s + length w.
Proof.
  induction 1 as [h|a b over w hs h' _ IH]; intros s w0 e Hrun Hs He.
  - exists s, e. rewrite app_nil_r. repeat split; auto.
  - destruct (bring_to_front b over _ _ _ Hrun Hs He) as (s1 & t & Hfront & Hs1 & Ht & Hd1).
    destruct (IH s1 (w0 ++ [(a, b)]) (t ++ [a])) as (s2 & e2 & Hrest & ? & ? & ? & Hd2).
    + apply (run_app _ _ _ _ _ Hfront). repeat constructor.
    + intros ->. now apply run_length in Hfront.
    + rewrite ones_app. simpl. lia.
    + exists s2, e2. rewrite <- app_assoc in Hrest. repeat split; try assumption; [lia|].
      cbn [lower map snd length lows]. fold (lower w). rewrite weight_cons. lia.
Qed.

(** * Returning *)

(** The queue has one place, and one more for each 0 of the lower word that is above height 0. *)
Theorem winding h w hs : grounded h w hs h ->
  exists s, run s w s /\ ones s = h /\ length s + lows hs + weight (lower w) = length w + 1.
Proof.
  inversion 1 as [a b w1 hs1 w2 hs2 ? Hbefore Hafter]. subst.
  destruct (follow_path _ _ _ _ (path_app _ _ _ _ _ _ _ Hafter Hbefore) [a] [] [a])
    as (s0 & e & Hrun0 & Hs0 & Hones0 & He & Hd0); [constructor | easy | simpl; lia |].
  destruct (bring_to_front b 0 _ _ _ Hrun0 Hs0) as (s & t & Hrun & Hones & Ht & Hd); [lia|].
  assert (Hreturn : run (b :: t) [(a, b)] s).
  { apply run_column, lone_arc; [easy | simpl in *; lia | now apply run_length in Hrun]. }
  rewrite app_nil_l in Hrun. apply run_split in Hrun as (m & Hrun2 & Hrun1). exists m. repeat split.
  - exact (run_app _ _ _ _ _ Hrun1 (run_app _ _ _ _ _ Hreturn Hrun2)).
  - apply run_rise in Hrun2. apply path_rise in Hafter. simpl in *. lia.
  - unfold lower in *. rewrite (Nat.add_0_r b), !lows_app, !map_app, !weight_app, !app_length in *.
    cbn [map snd length lows] in *. rewrite weight_cons, (run_length _ _ _ Hrun2). lia.
Qed.
