; Claim quota-binds: Capacity never binds before a quota does.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; The seconds that a machine's residual quotas would take, so far. The sum of booked.term over every
; Product.
(declare-fun booked (Machine) Real)
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
(declare-fun any-product () Product)
(declare-fun any-job () Job)

; A unit takes time, of any product and so of any job's.
(define-fun rates-positive ((j Job) (m Machine) (p Product)) Bool
  (and (> (rate m p) 0.0) (> (rate m (product-of j)) 0.0)))
; No residual or allocation is below zero, so far.
(define-fun none-negative ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left j) 0.0)
    (>= (quota-left m p) 0.0)
    (>= (seconds-left m) 0.0)
    (>= (allocated j m) 0.0)))
(define-fun booked.term ((m Machine) (p Product)) Real (* (quota-left m p) (rate m p)))
; Every machine has time for all its residual quotas, so far.
(define-fun fits ((m Machine)) Bool (<= (booked m) (seconds-left m)))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; Capacity never binds before a quota does.
(define-fun quota-binds ((m Machine) (p Product)) Bool
  (<= (quota-left m p) (quotient (seconds-left m) (rate m p))))

; The hypotheses.
(assert
  (and
    (rates-positive any-job any-machine product-1)
    (rates-positive any-job any-machine any-product)))
(assert
  (and
    (none-negative any-job any-machine product-1)
    (none-negative any-job any-machine any-product)))
(assert (fits any-machine))
; By the lemma sum-gap.
(assert
  (=>
    (<= 0.0 (booked.term any-machine product-1))
    (<= (- (booked.term any-machine any-product) 0.0) (- (booked any-machine) 0.0))))
; The claim, denied.
(assert (not (quota-binds any-machine any-product)))

(check-sat)
