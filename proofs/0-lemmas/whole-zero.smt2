; Claim whole-zero: Zero is whole.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool (is_int r))
; Zero is whole.
(define-fun whole-zero () Bool (is-whole 0.0))

; The claim, denied.
(assert (not whole-zero))

(check-sat)
