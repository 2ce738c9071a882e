; Claim combination-base: The sum of no rows, 0 <= 0, holds.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Variable 0)

; Any solution of the system.
(declare-fun x (Variable) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-1 () Variable)
; The sum of empty.x.term over every Variable.
(declare-fun empty.x () Real)

(define-fun empty.x.term ((v Variable)) Real (* 0.0 (x v)))
; The sum of no rows, 0 <= 0, holds.
(define-fun combination-base () Bool (<= empty.x 0.0))

; By the lemma sum-zero.
(assert (=> (= (empty.x.term variable-1) 0.0) (= empty.x 0.0)))
; The claim, denied.
(assert (not combination-base))

(check-sat)
