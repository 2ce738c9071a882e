; Claim no-carry-on-day-1: No changeover is carried into day 1.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Machine 0)

; Changeover seconds that earlier days left undone.
(declare-fun carried-in (Machine) Real)
(declare-fun any-machine () Machine)

; Day 1 inherits no changeover.
(define-fun first-day ((m Machine)) Bool (= (carried-in m) 0.0))
; No changeover is carried into day 1.
(define-fun no-carry-on-day-1 ((m Machine)) Bool (= (carried-in m) 0.0))

; The hypotheses.
(assert (first-day any-machine))
; The claim, denied.
(assert (not (no-carry-on-day-1 any-machine)))

(check-sat)
