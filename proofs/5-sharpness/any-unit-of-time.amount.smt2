; Claim any-unit-of-time.amount: Candidates and amounts are the same in any unit of time.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

; Whether --whole-units is on.
(declare-fun whole-units () Bool)
(declare-fun rate () Real)
(declare-fun factor () Real)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
(declare-fun seconds () Real)
; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; A number, rounded down.
(declare-fun floor (Real) Real)
(declare-fun work () Real)
(declare-fun quota () Real)

; Units can be divided, and the rate and the factor are positive.
(define-fun divisible () Bool (and (not whole-units) (> rate 0.0) (> factor 0.0)))
; What a machine has time for is the same in any unit of time.
(define-fun any-unit-of-time.room () Bool
  (= (quotient (* factor seconds) (* factor rate)) (* 1.0 (quotient seconds rate))))
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit.
(define-fun step-amount ((w Real) (q Real) (s Real) (t Real)) Real
  (ite
    pool
    (ite whole-units (floor (least w (quotient s t))) (least w (quotient s t)))
    (ite
      whole-units
      (floor (least w (least q (quotient s t))))
      (least w (least q (quotient s t))))))
; Whether the machine is a candidate.
(define-fun step-candidate ((w Real) (q Real) (s Real) (t Real)) Bool
  (ite
    pool
    (ite
      no-split
      (and (< 0.0 (step-amount w q s t)) (>= (quotient s t) w))
      (< 0.0 (step-amount w q s t)))
    (ite
      no-split
      (and (< 0.0 (step-amount w q s t)) (>= (least q (quotient s t)) w))
      (< 0.0 (step-amount w q s t)))))
; Candidates and amounts are the same in any unit of time.
(define-fun any-unit-of-time.amount () Bool
  (and
    (=
      (step-candidate work quota (* factor seconds) (* factor rate))
      (step-candidate work quota seconds rate))
    (=
      (step-amount work quota (* factor seconds) (* factor rate))
      (* 1.0 (step-amount work quota seconds rate)))))

; The hypotheses.
(assert divisible)
(assert any-unit-of-time.room)
; The claim, denied.
(assert (not any-unit-of-time.amount))

(check-sat)
