; Claim a-unit-left: Under --whole-units, any residual work or quota is at least one unit.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

; Under --whole-units, residual work and quotas are whole, so far.
(define-fun whole-left ((j Job) (m Machine) (p Product)) Bool
  (=> whole-units (and (is-whole (work-left j)) (is-whole (quota-left m p)))))
; Under --whole-units, any residual work or quota is at least one unit.
(define-fun a-unit-left ((j Job) (m Machine) (p Product)) Bool
  (and
    (=> (and whole-units (> (work-left j) 0.0)) (>= (work-left j) 1.0))
    (=> (and whole-units (> (quota-left m p) 0.0)) (>= (quota-left m p) 1.0))))

; The hypotheses.
(assert (whole-left any-job any-machine any-product))
; By the lemma whole-zero.
(assert (is-whole 0.0))
; By the lemma whole-apart.
(assert
  (=>
    (and (is-whole 0.0) (is-whole (work-left any-job)) (< 0.0 (work-left any-job)))
    (<= (+ 0.0 1.0) (work-left any-job))))
; By the lemma whole-apart.
(assert
  (=>
    (and
      (is-whole 0.0)
      (is-whole (quota-left any-machine any-product))
      (< 0.0 (quota-left any-machine any-product)))
    (<= (+ 0.0 1.0) (quota-left any-machine any-product))))
; The claim, denied.
(assert (not (a-unit-left any-job any-machine any-product)))

(check-sat)
