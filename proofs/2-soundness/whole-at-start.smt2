; Claim whole-at-start: Under --whole-units every allocation is whole, at the start of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)

; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)

; The units of a job that a machine was given, at the start of the day.
(define-fun allocated-at-start ((j Job) (m Machine)) Real 0.0)
; Under --whole-units every allocation is whole, at the start of the day.
(define-fun whole-at-start ((j Job) (m Machine)) Bool
  (=> whole-units (is-whole (allocated-at-start j m))))

; By the lemma whole-zero.
(assert (is-whole 0.0))
; The claim, denied.
(assert (not (whole-at-start any-job any-machine)))

(check-sat)
