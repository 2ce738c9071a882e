; Mutant of fits-after-step: the quota left is not updated.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
; What a job makes.
(declare-fun product-of (Job) Product)
; The job in hand.
(declare-fun job () Job)
(declare-fun any-machine () Machine)
; The machine that the step chooses.
(declare-fun machine () Machine)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)

; Neither --pool nor --no-split.
(define-fun quotas-stated () Bool (and (not pool) (not no-split)))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
(define-fun booked.term ((m Machine) (p Product)) Real (* (quota-left m p) (rate m p)))
; The seconds that a machine's residual quotas would take, so far. The sum of booked.term over every
; Product.
(define-fun booked ((m Machine)) Real (+ (booked.term m product.1) (booked.term m product.2)))
; Every machine has time for all its residual quotas, so far.
(define-fun fits ((m Machine)) Bool (<= (booked m) (seconds-left m)))
; The product in hand.
(define-fun product () Product (product-of job))
; The quota left after the step.
(define-fun step-quota ((w Real) (q Real) (s Real) (t Real)) Real q)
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
(define-fun booked-after-step.term ((m Machine) (p Product)) Real
  (* (quota-left-after-step m p) (rate m p)))
; The seconds that a machine's residual quotas would take, after the step. The sum of
; booked-after-step.term over every Product.
(define-fun booked-after-step ((m Machine)) Real
  (+ (booked-after-step.term m product.1) (booked-after-step.term m product.2)))
; A number, rounded down.
(define-fun floor ((r Real)) Real
  (ite
    (< r (- 1.0))
    (- 2.0)
    (ite
      (< r 0.0)
      (- 1.0)
      (ite
        (< r 1.0)
        0.0
        (ite (< r 2.0) 1.0 (ite (< r 3.0) 2.0 (ite (< r 4.0) 3.0 (ite (< r 5.0) 4.0 5.0))))))))
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit.
(define-fun step-amount ((w Real) (q Real) (s Real) (t Real)) Real
  (ite
    pool
    (ite whole-units (floor (least w (quotient s t))) (least w (quotient s t)))
    (ite
      whole-units
      (floor (least w (least q (quotient s t))))
      (least w (least q (quotient s t))))))
; The seconds left after the step.
(define-fun step-seconds ((w Real) (q Real) (s Real) (t Real)) Real
  (- s (* (step-amount w q s t) t)))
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
; Every machine has time for all its residual quotas, after the step.
(define-fun fits-after-step ((m Machine)) Bool
  (<= (booked-after-step m) (seconds-left-after-step m)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert quotas-stated)
(assert (and (fits machine.1) (fits machine.2)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct product-1 product)
      (= (booked.term any-machine product-1) (booked-after-step.term any-machine product-1)))
    (=
      (- (booked-after-step any-machine) (booked any-machine))
      (- (booked-after-step.term any-machine product) (booked.term any-machine product)))))
; The claim, denied.
(assert (not (fits-after-step any-machine)))
; Tables are read only where they are right.
(assert
  (and
    (tabulated (least (work-left job) (quotient (seconds-left machine) (rate machine product))))
    (tabulated
      (least
        (work-left job)
        (least
          (quota-left machine product)
          (quotient (seconds-left machine) (rate machine product)))))))

(check-sat)
