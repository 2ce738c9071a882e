; Claim whole-apart: Different whole numbers lie at least one apart.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

; Any integer.
(declare-fun i () Int)
; Any integer.
(declare-fun k () Int)

; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool (is_int r))
; Different whole numbers lie at least one apart.
(define-fun whole-apart () Bool
  (=>
    (and
      (is-whole (to_real i))
      (is-whole (+ (to_real i) (to_real k)))
      (< (to_real i) (+ (to_real i) (to_real k))))
    (<= (+ (to_real i) 1.0) (+ (to_real i) (to_real k)))))

; The claim, denied.
(assert (not whole-apart))

(check-sat)
