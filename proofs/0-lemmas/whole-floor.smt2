; Claim whole-floor: Rounding down gives a whole number, and takes away less than one.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

; Any number.
(declare-fun x () Real)

; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool (is_int r))
; A number, rounded down.
(define-fun floor ((r Real)) Real (to_real (to_int r)))
; Rounding down gives a whole number, and takes away less than one.
(define-fun whole-floor () Bool
  (and
    (is-whole (floor x))
    (or (<= (floor x) (- 1.0)) (= (floor x) 0.0) (>= (floor x) 1.0))
    (<= (floor x) x)
    (< x (+ (floor x) 1.0))))

; The claim, denied.
(assert (not whole-floor))

(check-sat)
