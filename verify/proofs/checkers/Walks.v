(** Checking a "no" by a tree of walks.

    Take the positions of a supposed insertion. The point x c + d j of the necklace has the letter
    of word j in column c. A step (s, t) from a point y looks at the position y - d s, and goes to
    y - d s + d t. It keeps the letter, unless it looks at a column where words s and t differ. So a
    walk that ends on another letter has such a step. And wherever a word has a banned letter, there
    is a column. Either rule gives equations of which one must hold, and the tree has a child for
    each. At a leaf, the order of the columns contradicts the equations above it.

    Each group has a necklace of its own, and the step (s, t) goes from that of word s to that of
    word t. A rule must keep track of the necklace that it is on. A branch may also end where two
    groups are alike, as Alike.v has it. *)

From Coq Require Import Bool Lia List ZArith.
From Binequal Require Import Spec Positions Sums Equations Alike.
Import ListNotations.
Local Open Scope Z_scope.

Inductive step := Step (s t : nat).

(** Words are few, so their indices are unary. Columns are not. *)
Inductive node :=
| Leaf (multipliers : list Z)
| Ban (c : N) (j s : nat)
| Walk (c : N) (j : nat) (steps : list step) (e : N) (k : nat) (scale : Z) (multipliers : list Z)
| Alike (j k : nat) (r : N) (scale : Z) (links : list (list Z)).

(** * The checker *)

Section Checker.
  Context (banned : nat -> bool) (allowed : insertables).
  Context (words : list word) (group : nat -> nat) (n : nat).

  Definition is_word (j : nat) : bool := (j <? length words)%nat.

  Definition together (j k : nat) : bool := (group j =? group k)%nat.

  Definition is_point (c j : nat) : bool := (c <? n)%nat && is_word j.

  (** Each way for column c, moved by the shifts, to be a column that passes the test. *)
  Definition looking_at (c : nat) (shifts : list Z) (test : nat -> bool) : list equation :=
    flat_map (landings c shifts) (filter test (seq 0 n)).

  Fixpoint arrival (point : list Z) (steps : list step) : list Z :=
    match steps with
    | [] => point
    | Step s t :: later => arrival (bump t 1 (bump s (-1) point)) later
    end.

  (** Whether the steps lead from the necklace of word j to that of word k. *)
  Fixpoint connects (j : nat) (steps : list step) (k : nat) : bool :=
    match steps with
    | [] => together j k
    | Step s t :: later => is_word s && is_word t && together j s && connects t later k
    end.

  (** Each way for one of the steps to change the letter a. *)
  Fixpoint changes (a c : nat) (point : list Z) (steps : list step) : list equation :=
    match steps with
    | [] => []
    | Step s t :: later =>
      let look := bump s (-1) point in
      looking_at c look (fun e => (letter words s e =? a)%nat && negb (letter words t e =? a)%nat)
      ++ changes a c (bump t 1 look) later
    end.

  (** The equations of a node's children, if the node is right. A leaf has none. *)
  Definition children (above : list equation) (this : node) : option (list equation) :=
    match this with
    | Leaf multipliers =>
      if (length multipliers =? length above)%nat
        && against_order n (weighted multipliers above (Form (repeat 0 n) [] 0))
      then Some [] else None
    | Ban c j s =>
      let c := N.to_nat c in
      let a := letter words j c in
      if is_point c j && is_word s && together j s && banned a
      then Some (looking_at c (bump s (-1) (bump j 1 [])) (fun e => letter words s e =? a)%nat)
      else None
    | Walk c j steps e k scale multipliers =>
      let c := N.to_nat c in
      let e := N.to_nat e in
      let a := letter words j c in
      let start := bump j 1 [] in
      let miss := Form (bump c (- scale) (bump e scale []))
        (add_times (- scale) (bump k (-1) (arrival start steps)) []) 0 in
      if is_point c j && is_point e k && negb (letter words k e =? a)%nat
        && connects j steps k
        && (length multipliers =? length above)%nat
        && (0 <? scale) && only_turns scale (weighted multipliers above miss)
      then Some (changes a c start steps) else None
    | Alike j k r scale links =>
      if is_word j && is_word k && negb (together j k)
        && ends_alike allowed words n above j k (N.to_nat r) scale links
      then Some [] else None
    end.

  (** The nodes come in preorder. Each open branch is given by the equations above it. *)
  Fixpoint closes (nodes : list node) (open : list (list equation)) : bool :=
    match nodes, open with
    | [], [] => true
    | this :: later, above :: others =>
      match children above this with
      | Some equations => closes later (map (fun q => above ++ [q]) equations ++ others)
      | None => false
      end
    | _, _ => false
    end.

  (** * Its rules are sound *)

  Context {insertable L x d W} (P : grouped_positions insertable words group n L x d W).
  Context (O : ordered n L x d).
  Context (Hn : (0 < n)%nat) (Hbanned : forall a, banned a = true -> ~ insertable a).
  Context (Hapart : forall j k, (j < length words)%nat -> (k < length words)%nat ->
    group j <> group k ->
    kept_apart allowed insertable (nth j words []) (nth k words []) (W (group j)) (W (group k))).

  Lemma looking_complete c shifts test e z : (c < n)%nat -> (e < n)%nat -> test e = true ->
    x c + dot shifts d = x e + z * L -> Exists (holds L x d) (looking_at c shifts test).
  Proof.
    intros Hc He Htest H. apply Exists_flat_map, Exists_exists. exists e. split.
    - apply filter_In. rewrite in_seq. split; [lia|assumption].
    - now apply (landings_complete L x d O c e shifts z).
  Qed.

  (** A walk keeps its letter, or one of its steps changes it. *)
  Lemma walk_keeps a c k steps : (c < n)%nat ->
    forall j point, connects j steps k = true -> W (group j) (x c + dot point d) = a ->
    W (group k) (x c + dot (arrival point steps) d) = a \/
    Exists (holds L x d) (changes a c point steps).
  Proof.
    intros Hc. induction steps as [|[s t] later IH]; intros j point Hsteps Ha.
    { apply Nat.eqb_eq in Hsteps as <-. now left. }
    cbn [connects arrival changes] in *. rewrite Exists_app. rewrite !andb_true_iff in Hsteps.
    destruct Hsteps as [[[Hs%Nat.ltb_lt Ht%Nat.ltb_lt] Hgroup%Nat.eqb_eq] Hlater].
    rewrite Hgroup in Ha.
    set (look := bump s (-1) point). set (p := x c + dot look d).
    replace (x c + dot point d) with (p + d s) in Ha by (unfold p, look; rewrite dot_bump; lia).
    destruct (Nat.eq_dec (W (group t) (p + d t)) a) as [Hsame|Hother].
    - destruct (IH t (bump t 1 look) Hlater); auto. rewrite dot_bump, <- Hsame. f_equal. lia.
    - right. left.
      destruct (difference_is_column P s t p) as (e & z & He & Hp & Hes & Het); [congruence..|].
      apply (looking_complete _ _ _ e z); try assumption.
      now rewrite andb_true_iff, negb_true_iff, Nat.eqb_eq, Nat.eqb_neq, Hes, Het.
  Qed.

  (** If the equations above a node hold, so does that of some child. *)
  Lemma children_complete above this equations : Forall (holds L x d) above ->
    children above this = Some equations -> Exists (holds L x d) equations.
  Proof.
    intros Habove.
    destruct this as [ks|c j s|c j steps e k scale ks|j k r scale links]; cbn [children];
      (destruct (_ && _) eqn:H; [intros [= <-]|easy]); unfold is_point in H;
      rewrite !andb_true_iff in H; unfold is_word in H; rewrite ?Nat.ltb_lt in H.
    - destruct H as [_ H%(against_order_positive L x d O)]; [|assumption].
      rewrite value_weighted in H by assumption. simpl in H. rewrite dot_zero in H; [lia|].
      apply forallb_forall. now intros a ->%repeat_spec.
    - destruct H as [[[[Hc Hj] Hs] Hgroup%Nat.eqb_eq] Ha%Hbanned]. set (look := bump s _ _).
      assert (Hletter :
        W (group s) (x (N.to_nat c) + dot look d + d s) = letter words j (N.to_nat c)).
      { rewrite <- Hgroup. apply (letter_at P j _ 0); try assumption.
        unfold look. rewrite !dot_bump. cbn [dot]. lia. }
      rewrite <- Hletter in *. destruct (banned_is_column P s _ Hs Ha) as (e & z & He & Hp & Hes).
      apply (looking_complete _ _ _ e z); try assumption. now apply Nat.eqb_eq.
    - destruct H as [[[[[[[Hc Hj] [He Hk]] Hother] Hsteps] _] Hscale%Z.ltb_lt] Hend].
      apply negb_true_iff, Nat.eqb_neq in Hother.
      destruct (only_turns_value L x d O _ _ Hscale Hend) as [z Hz].
      rewrite value_weighted in Hz by assumption. unfold value in Hz.
      rewrite dot_add_times, !dot_bump in Hz. cbn [dot] in Hz.
      edestruct walk_keeps with (point := bump j 1 []) as [Hkept|Hchanged];
        [exact Hc|exact Hsteps| | |exact Hchanged].
      + apply (letter_at P j _ 0); try assumption. rewrite dot_bump. cbn [dot]. lia.
      + destruct Hother. rewrite <- Hkept. symmetry. apply (letter_at P k _ (- z)); try assumption.
        apply (Z.mul_reg_l _ _ scale); lia.
    - destruct H as [[[Hj Hk] Hgroups%negb_true_iff%Nat.eqb_neq] Halike].
      destruct (ends_alike_sound P O _ _ _ _ _ _ _ Hj Hk Habove Halike). now apply Hapart.
  Qed.

  (** So on no open branch of a whole tree do all the equations hold. *)
  Lemma closes_sound nodes : forall open, closes nodes open = true ->
    forall above, In above open -> ~ Forall (holds L x d) above.
  Proof.
    induction nodes as [|this later IH]; intros [|first others] H above Hin Habove; try easy.
    simpl in H. destruct (children first this) as [equations|] eqn:E; [|easy].
    destruct Hin as [->|Hin]; [|apply (IH _ H above); auto using in_or_app].
    apply children_complete, Exists_exists in E as (q & Hq & Hholds); [|assumption].
    apply (IH _ H (above ++ [q])).
    - apply in_or_app. left. now apply (in_map (fun q => above ++ [q])).
    - apply Forall_app. auto.
  Qed.
End Checker.
