(** A shift with one long orbit, that follows the links for n steps and soon reaches every column.

    Let the columns have positions x c on a circle of length L, where a link moves by d. Enlarge the
    circle by a factor [width], so that each position becomes a cell of that many places. The new
    shift moves by d cells and [drift] places. So a link leads from the cell of one column to that
    of the next, a little further in. And L steps move by whole turns and L * drift places; so
    they cannot pass over the first L * drift places of any cell.

    All numbers are made from K = L (n + 1). The shift is 1 modulo K and the new length divides a
    power of K, so the shift has an inverse, and its one orbit is the whole circle. *)

From Coq Require Import Lia ZArith.
Local Open Scope Z_scope.

Section Cells.
  Context (n L d : Z) (n_positive : 0 < n) (L_positive : 0 < L).

  Definition K : Z := L * (n + 1).
  Definition drift : Z := K + 1.
  Definition width : Z := K * K * K.
  Definition circle : Z := L * width.
  Definition shift : Z := d * width + drift.

  (** No cell is more than this many steps away. *)
  Definition reach : Z := L * (K * K + 1) + 1.

  Lemma K_large : L + n <= K.
  Proof. unfold K. nia. Qed.

  Lemma width_large : 0 < (L + n) * drift <= width.
  Proof.
    pose proof K_large. assert (K + 1 <= K * K) by nia. unfold drift, width.
    rewrite <- Z.mul_assoc. split; [|apply Z.mul_le_mono_nonneg]; nia.
  Qed.

  Lemma circle_positive : 0 < circle.
  Proof. pose proof width_large. apply Z.mul_pos_pos; lia. Qed.

  (** The orbit is long enough to reach all the columns in turn. *)
  Lemma orbit_long : 0 < reach /\ (n - 1) * reach < circle.
  Proof.
    pose proof K_large. assert (n < K * K) by nia. assert (n * 2 * L < K * K * 2 * L) by nia.
    assert (L * (K * K) * (n + 1) <= L * (K * K) * K) by (apply Z.mul_le_mono_nonneg_l; nia).
    assert (n <= n * L) by nia. unfold reach, circle, width. split; [nia | lia].
  Qed.

  (** With shift = 1 + y, the inverse is (1 - y)(1 + y^2), as K divides y. *)
  Lemma shift_inverse : exists inverse z, shift * inverse = 1 + z * circle.
  Proof.
    set (h := d * K * K + 1). set (y := K * h).
    exists ((1 - y) * (1 + y * y)), (- (n + 1) * (h * h * h * h)).
    replace shift with (1 + y) by (unfold shift, width, drift, y, h; ring).
    transitivity (1 - L * (n + 1) * width * (h * h * h * h)); [fold K|];
      unfold circle, width, y; ring.
  Qed.

  (** After t steps from 0, the orbit is in cell x, and has drifted for at most k steps. *)
  Definition in_cell (x k t : Z) : Prop :=
    exists offset z, 0 <= offset < (L + k) * drift /\ t * shift = x * width + offset + z * circle.

  Lemma in_cell_weaken x k k' t : k <= k' -> in_cell x k t -> in_cell x k' t.
  Proof.
    intros Hk (offset & z & Hoffset & Ht). exists offset, z. pose proof K_large.
    split; [unfold drift in *; nia | assumption].
  Qed.

  Lemma follow_link x x' k t turns : x' + turns * L = x + d ->
    in_cell x k t -> in_cell x' (k + 1) (t + 1).
  Proof.
    intros Hlink (offset & z & Hoffset & Ht). exists (offset + drift), (z + turns).
    pose proof K_large. split; [unfold drift in *; lia|].
    rewrite Z.mul_add_distr_r, Ht. replace x with (x' + turns * L - d) by lia.
    unfold shift, circle. ring.
  Qed.

  Lemma reach_cell x t : exists t', t < t' <= t + reach /\ in_cell x 0 t'.
  Proof.
    pose proof K_large. pose proof circle_positive.
    assert (Hstride : 0 < L * drift) by (unfold drift; nia).
    (* From time t + 1, the cell is [ahead] places on; [rounds] times L steps are just enough. *)
    set (distance := x * width - (t + 1) * shift).
    pose proof (Z.div_mod distance circle ltac:(lia)) as Hdistance.
    pose proof (Z.mod_pos_bound distance circle ltac:(lia)) as Hahead.
    set (ahead := distance mod circle) in *.
    pose proof (Z.div_mod (- ahead) (L * drift) ltac:(lia)) as Hrounds.
    pose proof (Z.mod_pos_bound (- ahead) _ Hstride) as Hoffset.
    set (offset := (- ahead) mod (L * drift)) in *. set (rounds := - (- ahead / (L * drift))).
    assert (Hmoved : L * drift * rounds = ahead + offset) by (unfold rounds; lia).
    exists (t + 1 + L * rounds). split.
    - assert (0 <= rounds <= K * K + 1); [|unfold reach; nia].
      assert (circle <= L * drift * (K * K)) by (unfold circle, width, drift; nia).
      split; apply (Z.mul_le_mono_pos_l _ _ _ Hstride); lia.
    - exists offset, (rounds * d - distance / circle). split; [lia|].
      set (turns := distance / circle) in *. unfold distance, shift, circle in *. lia.
  Qed.

  (** A chain of up to n links stays in its cells. *)
  Lemma cell_bounds x t : 0 <= x < L -> in_cell x n t ->
    x * width <= (t * shift) mod circle < (x + 1) * width.
  Proof.
    intros Hx (offset & z & Hoffset & ->). pose proof width_large.
    rewrite Z_mod_plus_full, Z.mod_small; [lia | unfold circle; nia].
  Qed.
End Cells.
