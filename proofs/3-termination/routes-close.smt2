; Claim routes-close: A machine's open routes never grow in number, and fall when one closes.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; The job in hand.
(declare-fun job () Job)
; The work left after the step. The proof needs no definition.
(declare-fun step-work (Real Real Real Real) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; What a job makes.
(declare-fun product-of (Job) Product)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; The quota left after the step. The proof needs no definition.
(declare-fun step-quota (Real Real Real Real) Real)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
; The seconds left after the step. The proof needs no definition.
(declare-fun step-seconds (Real Real Real Real) Real)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --pool is on.
(declare-fun pool () Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
; A machine's open routes, so far. The sum of open-on.term over every Product.
(declare-fun open-on (Machine) Real)
; A machine's open routes, after the step. The sum of open-on-after-step.term over every Product.
(declare-fun open-on-after-step (Machine) Real)

; The product in hand.
(define-fun product () Product (product-of job))
; A job's residual, after the step.
(define-fun work-left-after-step ((j Job)) Real
  (ite
    (= j job)
    (step-work
      (work-left job)
      (quota-left machine product)
      (seconds-left machine)
      (rate machine product))
    (work-left j)))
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
; A machine's residual time, after the step.
(define-fun seconds-left-after-step ((m Machine)) Real
  (ite
    (= m machine)
    (step-seconds
      (work-left job)
      (quota-left machine product)
      (seconds-left machine)
      (rate machine product))
    (seconds-left m)))
; No step raises a residual, so what is exhausted stays so.
(define-fun nothing-grows ((j Job) (m Machine) (p Product)) Bool
  (and
    (<= (work-left-after-step j) (work-left j))
    (<= (quota-left-after-step m p) (quota-left m p))
    (<=
      (quotient (seconds-left-after-step m) (rate m p))
      (quotient (seconds-left m) (rate m p)))))
; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; Whether a route has quota and time left, after the step.
(define-fun route-open-after-step ((m Machine) (p Product)) Bool
  (and
    (route m p)
    (or
      pool
      (ite whole-units (>= (quota-left-after-step m p) 1.0) (> (quota-left-after-step m p) 0.0)))
    (ite
      whole-units
      (>= (quotient (seconds-left-after-step m) (rate m p)) 1.0)
      (> (quotient (seconds-left-after-step m) (rate m p)) 0.0))))
(define-fun open-on-after-step.term ((m Machine) (p Product)) Real
  (ite (route-open-after-step m p) 1.0 0.0))
; Whether a route has quota and time left, so far.
(define-fun route-open ((m Machine) (p Product)) Bool
  (and
    (route m p)
    (or pool (ite whole-units (>= (quota-left m p) 1.0) (> (quota-left m p) 0.0)))
    (ite
      whole-units
      (>= (quotient (seconds-left m) (rate m p)) 1.0)
      (> (quotient (seconds-left m) (rate m p)) 0.0))))
(define-fun open-on.term ((m Machine) (p Product)) Real (ite (route-open m p) 1.0 0.0))
; A machine's open routes never grow in number, and fall when one closes.
(define-fun routes-close ((m Machine)) Bool
  (<=
    (+
      (open-on-after-step m)
      (ite (and (route-open m product) (not (route-open-after-step m product))) 1.0 0.0))
    (open-on m)))

; The hypotheses.
(assert
  (and
    (nothing-grows job machine product)
    (nothing-grows job machine product-1)
    (nothing-grows job any-machine product)
    (nothing-grows job any-machine product-1)))
; By the lemma sum-gap.
(assert
  (=>
    (<= (open-on-after-step.term any-machine product-1) (open-on.term any-machine product-1))
    (<=
      (- (open-on.term any-machine product) (open-on-after-step.term any-machine product))
      (- (open-on any-machine) (open-on-after-step any-machine)))))
; The claim, denied.
(assert (not (routes-close any-machine)))

(check-sat)
