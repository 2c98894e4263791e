(** Each closed walk of the columns is laid along an orbit of the shift of Cells.v.

    Along an orbit, the u-letter of each place must be the v-letter of the next. A link takes one
    step. A free step inserts its letter until the orbit reaches the cell of the next column, and
    the last free step fills the rest of the orbit. With g walks, the circle is made g times as
    long, and walk i gets the positions g p + i. The cells keep the columns in order. *)

From Coq Require Import Lia List Permutation ZArith.
From Binequal Require Import Spec ListFacts Necklaces ClosedWalks Cells.
Import ListNotations.
Local Open Scope Z_scope.

Section Orbits.
  Context (insertable : nat -> Prop) (n : nat) (u v : nat -> nat) (L d : Z) (x : nat -> Z).
  Context (link : nat -> nat -> Prop).
  Context (n_positive : 0 < Z.of_nat n) (L_positive : 0 < L).
  Context (x_range : forall c, (c < n)%nat -> 0 <= x c < L).
  Context (x_increasing : forall c e, (c < e < n)%nat -> x c < x e).
  Context (link_letter : forall c e, link c e -> u c = v e).
  Context (link_shift : forall c e, link c e -> exists turns, x e + turns * L = x c + d).

  Definition free (c e : nat) : Prop := u c = v e /\ insertable (u c).

  Let width := width (Z.of_nat n) L.
  Let circle := circle (Z.of_nat n) L.
  Let reach := reach (Z.of_nat n) L.
  Let shift := shift (Z.of_nat n) L d.
  Let in_cell (c : nat) := in_cell (Z.of_nat n) L d (x c).

  Lemma sizes : 0 < width /\ 0 < circle /\ 0 < reach /\ (Z.of_nat n - 1) * reach < circle.
  Proof.
    pose proof (width_large _ L n_positive L_positive). split; [unfold width; lia|].
    split; [now apply circle_positive | now apply orbit_long].
  Qed.

  (** * A walk in time *)

  Lemma one_step c e k t : either link free c e -> 0 <= k -> in_cell c k t ->
    u c = v e /\
    exists t', t < t' <= t + reach /\ in_cell e (k + 1) t' /\ (t' = t + 1 \/ insertable (u c)).
  Proof.
    intros [Hlink|[Hletter Hins]] Hk Hcell; (split; [auto|]).
    - destruct (link_shift c e Hlink) as [turns Hturns].
      destruct sizes as (_ & _ & Hreach & _).
      exists (t + 1). split; [lia|]. split; [|now left].
      now apply follow_link with (x c) turns.
    - destruct (reach_cell _ L d n_positive L_positive (x e) t) as (t' & Ht' & Hreached).
      exists t'. split; [easy|]. split; [|now right]. apply in_cell_weaken with 0; easy || lia.
  Qed.

  (** From [start] on, the padded v has the letter F t at time t, and the padded u has F (t + 1).
      Column c comes at time T c, before [stop], and all else is inserted. *)
  Record schedule (W : list nat) (start stop : Z) (T : nat -> Z) (F : Z -> nat) : Prop := {
    time_range : forall c, In c W -> start <= T c < stop;
    time_cell : forall c, In c W -> in_cell c (Z.of_nat n) (T c);
    time_letters : forall c, In c W -> F (T c + 1) = u c /\ F (T c) = v c;
    time_inserted : forall t, start <= t ->
      (exists c, In c W /\ T c = t) \/ (insertable (F t) /\ F (t + 1) = F t)
  }.

  (** The schedule of a walk has the v-letter of its first column at the start, and the u-letter of
      its last column from [stop] on. *)
  Lemma walk_schedule s W r stop : walk (either link free) s W r -> insertable (u r) ->
    NoDup (W ++ [r]) -> forall k t, in_cell s k t -> 0 <= k <= Z.of_nat n - Z.of_nat (length W) ->
    t + Z.of_nat (length W) * reach < stop ->
    exists T F, schedule (W ++ [r]) t stop T F /\ F t = v s /\ F stop = u r.
  Proof.
    destruct sizes as (_ & _ & Hreach & _).
    induction 1 as [r|s e W r Hstep _ IH]; cbn [length app]; intros Hins Hnew k t Hcell Hk Hstop;
      eassert (Hcell_n : in_cell _ (Z.of_nat n) t) by (apply in_cell_weaken with k; eauto; lia).
    - exists (fun _ => t), (fun z => if z <=? t then v r else u r).
      split; [split; try intros c [<-|[]]|].
      + lia.
      + assumption.
      + now rewrite Z.leb_refl, (proj2 (Z.leb_gt _ _)) by lia.
      + intros z Hz. destruct (Z.eq_dec z t); [left; exists r; simpl; auto | right].
        now rewrite !(proj2 (Z.leb_gt _ _)) by lia.
      + now rewrite Z.leb_refl, (proj2 (Z.leb_gt _ _)) by lia.
    - apply NoDup_cons_iff in Hnew as [Hs Hnew].
      destruct (one_step s e k t Hstep) as (Hletter & t' & Ht' & Hnext & Hwait); [easy..|].
      destruct (IH Hins Hnew (k + 1) t')
        as (T & F & [Hrange Hcells Hletters Hrest] & Hfirst & Hlast); [easy | lia.. |].
      assert (t' < stop) by nia.
      set (T' c := if Nat.eq_dec c s then t else T c).
      set (F' z := if z <=? t then v s else F (Z.max z t')).
      assert (T_new : T' s = t) by (unfold T'; now destruct (Nat.eq_dec s s)).
      assert (T_old : forall c, In c (W ++ [r]) -> T' c = T c).
      { intros c Hc. unfold T'. now destruct (Nat.eq_dec c s) as [->|]. }
      assert (F_new : F' t = v s) by (unfold F'; now rewrite Z.leb_refl).
      assert (F_wait : forall z, t < z <= t' -> F' z = u s).
      { intros z Hz. unfold F'. rewrite (proj2 (Z.leb_gt _ _)), Z.max_r by lia. congruence. }
      assert (F_old : forall z, t' <= z -> F' z = F z).
      { intros z Hz. unfold F'. now rewrite (proj2 (Z.leb_gt _ _)), Z.max_l by lia. }
      exists T', F'. split; [split|now rewrite (F_old stop) by lia].
      + intros c [<-|Hc]; [lia|]. rewrite T_old by easy. specialize (Hrange c Hc). lia.
      + intros c [<-|Hc]; [now rewrite T_new | rewrite T_old; auto].
      + intros c [<-|Hc]; [now rewrite T_new, F_wait by lia|].
        specialize (Hrange c Hc). rewrite T_old, !F_old by (easy || lia). auto.
      + intros z Hz. assert (z = t \/ t < z < t' \/ t' <= z) as [->|[Hz'|Hz']] by lia.
        * left. exists s. simpl. auto.
        * right. rewrite !F_wait by lia. destruct Hwait; [lia | easy].
        * rewrite !F_old by lia. destruct (Hrest z Hz') as [(c & Hc & <-)|]; [left | now right].
          exists c. simpl. auto.
  Qed.

  (** * A closed walk on its orbit *)

  (** The necklace N holds the columns W, each at the position y c in its cell. *)
  Record orbit (W : list nat) (y : nat -> Z) (N : Z -> nat) : Prop := {
    orbit_periodic : periodic circle N;
    orbit_cell : forall c, In c W -> x c * width <= y c < (x c + 1) * width;
    orbit_letters : forall c, In c W -> N (y c + shift) = u c /\ N (y c) = v c;
    orbit_inserted : forall p, 0 <= p < circle ->
      (exists c, In c W /\ y c = p) \/ (insertable (N p) /\ N (p + shift) = N p)
  }.

  (** The shift has an inverse. So each position has one time in a whole turn of the orbit. *)
  Lemma time_of_position start : exists time : Z -> Z,
    (forall p, start <= time p < start + circle /\ (time p * shift) mod circle = p mod circle) /\
    (forall p t, start <= t < start + circle ->
       (t * shift) mod circle = p mod circle -> time p = t).
  Proof.
    destruct sizes as (_ & Hcircle & _).
    destruct (shift_inverse (Z.of_nat n) L d) as (inverse & z & Hinverse).
    fold shift circle in Hinverse.
    assert (Hcancel : forall p q, (p * (shift * inverse) + q) mod circle = (p + q) mod circle).
    { intros p q. rewrite Hinverse, <- (Z_mod_plus_full (p + q) (p * z)). f_equal. ring. }
    exists (fun p => start + (p * inverse - start) mod circle). split.
    - intros p. pose proof (Z.mod_pos_bound (p * inverse - start) circle). split; [lia|].
      rewrite <- Zmult_mod_idemp_l, Zplus_mod_idemp_r, Zmult_mod_idemp_l.
      rewrite <- (Z.add_0_r p) at 2. rewrite <- (Hcancel p). f_equal. ring.
    - intros p t Ht Hp.
      rewrite <- Zminus_mod_idemp_l, <- Zmult_mod_idemp_l, <- Hp.
      rewrite Zmult_mod_idemp_l, Zminus_mod_idemp_l, <- Z.mul_assoc.
      unfold Z.sub. rewrite Hcancel, Z.mod_small; lia.
  Qed.

  Lemma schedule_orbit W start T F : (forall c, In c W -> (c < n)%nat) ->
    schedule W start (start + circle) T F -> F (start + circle) = F start ->
    exists y N, orbit W y N.
  Proof.
    intros Hcolumns [Hrange Hcells Hletters Hrest] Hclosed.
    destruct sizes as (_ & Hcircle & _).
    destruct (time_of_position start) as (time & Htime & Hunique).
    assert (Hnext : forall p, F (time (p + shift)) = F (time p + 1)).
    { intros p. destruct (Htime p) as [Hp Hposition].
      assert (Hstep : ((time p + 1) * shift) mod circle = (p + shift) mod circle).
      { rewrite <- Zplus_mod_idemp_l, <- Hposition, Zplus_mod_idemp_l. f_equal. ring. }
      destruct (Z.eq_dec (time p + 1) (start + circle)) as [Hend|Hend].
      - rewrite Hend, Hclosed in *. f_equal. apply Hunique; [lia|].
        rewrite <- Hstep, <- (Z_mod_plus_full (start * shift) shift). f_equal. ring.
      - f_equal. apply Hunique; [lia | assumption]. }
    exists (fun c => (T c * shift) mod circle), (fun p => F (time p)). split.
    - intros p z. f_equal. apply Hunique; [|rewrite Z_mod_plus_full]; apply Htime.
    - intros c Hc. apply cell_bounds; auto. now apply Hcells.
    - intros c Hc. rewrite Hnext, (Hunique _ (T c)); auto. now rewrite Zmod_mod.
    - intros p Hp. rewrite Hnext. destruct (Htime p) as [[Hstart _] Hposition].
      destruct (Hrest _ Hstart) as [(c & Hc & HT)|]; [left | now right].
      exists c. now rewrite HT, Hposition, Z.mod_small.
  Qed.

  Lemma closed_walk_orbit W : closed_walk link free W -> NoDup W -> incl W (seq 0 n) ->
    exists y N, orbit W y N.
  Proof.
    intros [s W' r Hwalk [Hletter Hins]] Hnew Hcolumns.
    pose proof (NoDup_incl_length Hnew Hcolumns) as Hlength.
    rewrite length_of_app, length_of_seq in Hlength. simpl in Hlength.
    destruct sizes as (_ & _ & Hlong).
    destruct (reach_cell _ L d n_positive L_positive (x s) 0) as (t & _ & Hcell).
    destruct (walk_schedule s W' r (t + circle) Hwalk Hins Hnew 0 t Hcell)
      as (T & F & Hschedule & Hfirst & Hlast); [lia | nia |].
    apply (schedule_orbit _ t T F); [|assumption | congruence].
    intros c Hc%Hcolumns%in_seq. lia.
  Qed.

  (** * All the walks *)

  (** Column c is in walk [owner c], at position y c of that walk's necklace. *)
  Lemma all_orbits walks : Forall (closed_walk link free) walks ->
    NoDup (concat walks) -> incl (concat walks) (seq 0 n) ->
    exists owner y N, (forall c, In c (concat walks) -> 0 <= owner c < Z.of_nat (length walks)) /\
      forall i, 0 <= i < Z.of_nat (length walks) -> exists W,
        (forall c, In c W <-> In c (concat walks) /\ owner c = i) /\ orbit W (y i) (N i).
  Proof.
    induction 1 as [|W walks HW _ IH]; cbn [concat length]; intros Hnew Hcolumns.
    { exists (fun _ => 0), (fun _ _ => 0), (fun _ _ => O). split; [easy | lia]. }
    destruct (NoDup_parts _ _ Hnew) as (Hnew_W & Hnew_rest & Hapart).
    apply incl_app_inv in Hcolumns as [Hcolumns_W Hcolumns_rest].
    destruct (closed_walk_orbit W) as (y0 & N0 & Horbit); [easy..|].
    destruct IH as (owner & y & N & Howner & Horbits); [easy..|].
    set (g := Z.of_nat (length walks)).
    exists (fun c => if in_dec Nat.eq_dec c W then g else owner c),
      (fun i => if Z.eq_dec i g then y0 else y i), (fun i => if Z.eq_dec i g then N0 else N i).
    split.
    - intros c Hc%in_app_iff. specialize (Howner c).
      destruct (in_dec Nat.eq_dec c W); intuition lia.
    - intros i Hi. destruct (Z.eq_dec i g) as [->|Hother].
      + exists W. split; [|assumption]. intros c. rewrite in_app_iff. specialize (Howner c).
        destruct (in_dec Nat.eq_dec c W); intuition lia.
      + destruct (Horbits i) as (W' & HW' & Horbit'); [lia|]. exists W'. split; [|assumption].
        intros c. rewrite in_app_iff, HW'. specialize (Hapart c).
        destruct (in_dec Nat.eq_dec c W); intuition lia.
  Qed.

  Theorem walks_equalize walks : Forall (closed_walk link free) walks ->
    Permutation (seq 0 n) (concat walks) ->
    equalizable insertable [map u (seq 0 n); map v (seq 0 n)].
  Proof.
    intros Hwalks Hperm.
    assert (Hcolumns : forall c, In c (concat walks) <-> (c < n)%nat).
    { intros c. rewrite <- Hperm, in_seq. lia. }
    destruct (all_orbits walks Hwalks) as (owner & y & N & Howner & Horbits);
      [rewrite <- Hperm; apply seq_NoDup | intros c; now rewrite Hperm |].
    set (g := Z.of_nat (length walks)) in *. setoid_rewrite Hcolumns in Howner.
    assert (Hg : 0 < g) by (specialize (Howner O); lia).
    destruct sizes as (Hwidth & Hcircle & _).
    (* Position p of necklace i becomes position g p + i. *)
    set (whole p := N (p mod g) (p / g)). set (place c := owner c + y (owner c) c * g).
    assert (Hwhole : forall i p, 0 <= i < g -> whole (i + p * g) = N i p).
    { intros i p Hi. unfold whole.
      now rewrite Z_mod_plus_full, Z.div_add, Z.mod_small, Z.div_small by lia. }
    assert (Hsplit : forall p, exists i q, 0 <= i < g /\ p = i + q * g).
    { intros p. exists (p mod g), (p / g).
      pose proof (Z.mod_pos_bound p g). pose proof (Z.div_mod p g). lia. }
    assert (Hown : forall c, (c < n)%nat ->
      exists W, In c W /\ orbit W (y (owner c)) (N (owner c))).
    { intros c Hc. destruct (Horbits _ (Howner c Hc)) as (W & HW & Horbit).
      exists W. now rewrite HW, Hcolumns. }
    assert (Hcell : forall c, (c < n)%nat ->
      x c * (width * g) <= place c < (x c + 1) * (width * g)).
    { intros c Hc. destruct (Hown c Hc) as (W & HW & Horbit).
      pose proof (orbit_cell _ _ _ Horbit c HW) as Hy. specialize (Howner c Hc).
      unfold place. clear - Hy Howner. nia. }
    assert (Hwide : 0 < width * g) by (apply Z.mul_pos_pos; lia).
    apply (necklace_equalizes _ _ _ _ (circle * g) (shift * g) place whole).
    - now apply Z.mul_pos_pos.
    - intros p z. destruct (Hsplit p) as (i & q & Hi & ->).
      destruct (Horbits i Hi) as (W & _ & Horbit).
      rewrite Hwhole, <- (orbit_periodic _ _ _ Horbit q z), <- Hwhole by easy. f_equal. ring.
    - intros c Hc. specialize (Hcell c Hc). specialize (x_range c Hc).
      change circle with (L * width). clear - Hcell x_range Hwide. nia.
    - intros c e Hce. pose proof (Hcell c ltac:(lia)) as Hc. pose proof (Hcell e ltac:(lia)) as He.
      specialize (x_increasing c e Hce). clear - Hc He x_increasing Hwide. nia.
    - intros c Hc. destruct (Hown c Hc) as (W & HW & Horbit). unfold place.
      rewrite <- Z.add_assoc, <- Z.mul_add_distr_r, !Hwhole by auto. now apply Horbit.
    - intros p Hp. destruct (Hsplit p) as (i & q & Hi & ->).
      destruct (Horbits i Hi) as (W & HW & Horbit).
      rewrite <- Z.add_assoc, <- Z.mul_add_distr_r, !Hwhole by easy.
      destruct (orbit_inserted _ _ _ Horbit q) as [(c & [Hc <-]%HW & <-)|];
        [clear - Hp Hi; nia | left | now right].
      exists c. now rewrite <- Hcolumns.
  Qed.
End Orbits.
