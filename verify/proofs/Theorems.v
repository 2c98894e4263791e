(** The statements of Spec.v, each by the last theorem of its argument. *)

From Binequal Require Import Spec Discarding Weights WorstPair Area.
From Binequal Require Construction PaperTheorem Parikh Shortest.

Theorem main_theorem : MainTheorem.
Proof. exact equalizable_iff_equal_weights. Qed.

Theorem fixed_letter_claim : FixedLetterClaim.
Proof. exact zero_cannot_be_left_out. Qed.

Theorem upper_bound : UpperBound.
Proof. exact quarter_square_is_enough. Qed.

Theorem lower_bound : LowerBound.
Proof. exact quarter_square_is_needed. Qed.

Theorem both_letters_bound : BothLettersBound.
Proof. exact twice_the_length_is_needed. Qed.

Theorem no_letter_can_be_left_out : NoLetterCanBeLeftOut.
Proof. exact counterexample_over_every_alphabet. Qed.

Theorem shortest_counterexample : ShortestCounterexample.
Proof. exact Shortest.least_length_of_a_counterexample. Qed.

Theorem parikh_theorem : ParikhTheorem.
Proof. exact Parikh.equalizable_iff_equal_counts. Qed.

Theorem paper_construction : Constructs Construction.paper_gaps.
Proof. exact PaperTheorem.paper_gaps_equalize. Qed.
