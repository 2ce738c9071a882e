; Claim any-unit-of-work.room: What a machine has time for is the same in any unit of work.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

; Whether --whole-units is on.
(declare-fun whole-units () Bool)
(declare-fun rate () Real)
(declare-fun factor () Real)
(declare-fun seconds () Real)

; Units can be divided, and the rate and the factor are positive.
(define-fun divisible () Bool (and (not whole-units) (> rate 0.0) (> factor 0.0)))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; What a machine has time for is the same in any unit of work.
(define-fun any-unit-of-work.room () Bool
  (= (quotient seconds rate) (* factor (quotient seconds (* factor rate)))))

; The hypotheses.
(assert divisible)
; The claim, denied.
(assert (not any-unit-of-work.room))

(check-sat)
