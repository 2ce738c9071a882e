(** The main theorems. The build fails unless Coq finds that they rest on no axiom. *)

From Refinecheck Require Import Bound Checker.

Definition theorems :=
  (greedy_terminates, greedy_sound, greedy_complete, greedy_bound, greedy_bound_tight,
   rule_test_right, validity_test_right, schedule_test_right,
   certificate_test_sound, conflict_test_sound,
   rules_sound, days_sound, verdict_sound, failures_cannot_run).

Print Assumptions theorems.
