; Claim whole-minus: The difference of whole numbers is whole.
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
; The difference of whole numbers is whole.
(define-fun whole-minus () Bool
  (=>
    (and (is-whole (to_real i)) (is-whole (to_real k)))
    (is-whole (- (to_real i) (to_real k)))))

; The claim, denied.
(assert (not whole-minus))

(check-sat)
