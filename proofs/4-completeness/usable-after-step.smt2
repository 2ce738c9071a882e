; Claim usable-after-step: Every residual quota is on a route, after the step.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The job in hand.
(declare-fun job () Job)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --pool is on.
(declare-fun pool () Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; Whether the machine is a candidate. The proof needs no definition.
(declare-fun step-candidate (Real Real Real Real) Bool)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; The quota left after the step. The proof needs no definition.
(declare-fun step-quota (Real Real Real Real) Real)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; The product in hand.
(define-fun product () Product (product-of job))
; Whether a machine may take the job in hand.
(define-fun is-candidate ((m Machine)) Bool
  (and
    (route m product)
    (step-candidate (work-left job) (quota-left m product) (seconds-left m) (rate m product))))
; The job has work left, and the machine is a candidate.
(define-fun step-taken () Bool (and (> (work-left job) 0.0) (is-candidate machine)))
; Every residual quota is on a route, so far.
(define-fun usable ((m Machine) (p Product)) Bool (=> (> (quota-left m p) 0.0) (route m p)))
; The residual quota, after the step.
(define-fun quota-left-after-step ((m Machine) (p Product)) Real
  (ite
    (and (= m machine) (= p product))
    (step-quota
      (work-left job)
      (quota-left machine product)
      (seconds-left machine)
      (rate machine product))
    (quota-left m p)))
; Every residual quota is on a route, after the step.
(define-fun usable-after-step ((m Machine) (p Product)) Bool
  (=> (> (quota-left-after-step m p) 0.0) (route m p)))

; The hypotheses.
(assert step-taken)
(assert
  (and
    (usable machine product)
    (usable machine any-product)
    (usable any-machine product)
    (usable any-machine any-product)))
; The claim, denied.
(assert (not (usable-after-step any-machine any-product)))

(check-sat)
