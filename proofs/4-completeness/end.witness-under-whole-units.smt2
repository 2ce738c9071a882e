; Witness for the hypotheses of done.
;
; Here any sort has two elements, and any sum is written out. So sat shows that these hypotheses can
; all hold at once, everywhere.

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
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; The job in hand.
(declare-fun job () Job)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)

; Neither --pool nor --no-split.
(define-fun quotas-stated () Bool (and (not pool) (not no-split)))
; No residual or allocation is below zero, so far.
(define-fun none-negative ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left j) 0.0)
    (>= (quota-left m p) 0.0)
    (>= (seconds-left m) 0.0)
    (>= (allocated j m) 0.0)))
(define-fun work-for.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left j) 0.0))
; The work left for a product, so far. The sum of work-for.term over every Job.
(define-fun work-for ((p Product)) Real (+ (work-for.term p job.1) (work-for.term p job.2)))
(define-fun quota-for.term ((p Product) (m Machine)) Real (quota-left m p))
; A product's quotas left, so far. The sum of quota-for.term over every Machine.
(define-fun quota-for ((p Product)) Real
  (+ (quota-for.term p machine.1) (quota-for.term p machine.2)))
; Residual quotas cover the work left, so far.
(define-fun covered ((p Product)) Bool (<= (work-for p) (quota-for p)))
; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; Every residual quota is on a route, so far.
(define-fun usable ((m Machine) (p Product)) Bool (=> (> (quota-left m p) 0.0) (route m p)))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
; Capacity never binds before a quota does.
(define-fun quota-binds ((m Machine) (p Product)) Bool
  (<= (quota-left m p) (quotient (seconds-left m) (rate m p))))
; Under --whole-units, any residual work or quota is at least one unit.
(define-fun a-unit-left ((j Job) (m Machine) (p Product)) Bool
  (and
    (=> (and whole-units (> (work-left j) 0.0)) (>= (work-left j) 1.0))
    (=> (and whole-units (> (quota-left m p) 0.0)) (>= (quota-left m p) 1.0))))
; The product in hand.
(define-fun product () Product (product-of job))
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
; Whether the machine is a candidate.
(define-fun step-candidate ((w Real) (q Real) (s Real) (t Real)) Bool
  (ite
    pool
    (ite
      no-split
      (and (< 0.0 (step-amount w q s t)) (>= (quotient s t) w))
      (< 0.0 (step-amount w q s t)))
    (ite
      no-split
      (and (< 0.0 (step-amount w q s t)) (>= (least q (quotient s t)) w))
      (< 0.0 (step-amount w q s t)))))
; Whether a machine may take the job in hand.
(define-fun is-candidate ((m Machine)) Bool
  (and
    (route m product)
    (step-candidate (work-left job) (quota-left m product) (seconds-left m) (rate m product))))
; Whether a job has work left (a whole unit, under --whole-units), so far.
(define-fun job-open ((j Job)) Bool
  (ite whole-units (>= (work-left j) 1.0) (> (work-left j) 0.0)))
; Whether a route has quota and time left, so far.
(define-fun route-open ((m Machine) (p Product)) Bool
  (and
    (route m p)
    (or pool (ite whole-units (>= (quota-left m p) 1.0) (> (quota-left m p) 0.0)))
    (ite
      whole-units
      (>= (quotient (seconds-left m) (rate m p)) 1.0)
      (> (quotient (seconds-left m) (rate m p)) 0.0))))
; A machine is a candidate exactly when job and route are open and, under --no-split, it has room
; for all of the job.
(define-fun candidates ((m Machine)) Bool
  (=
    (is-candidate m)
    (and
      (job-open job)
      (route-open m product)
      (=>
        no-split
        (and
          (or pool (>= (quota-left m product) (work-left job)))
          (>= (quotient (seconds-left m) (rate m product)) (work-left job)))))))
; No machine is a candidate.
(define-fun stuck ((m Machine)) Bool (not (is-candidate m)))
; One setting of the options, on a day with work.
(define-fun under-whole-units ((j Job)) Bool
  (and (not pool) whole-units (not no-split) (> (planned j) 0.0)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert quotas-stated)
(assert
  (and
    (none-negative job.1 machine.1 product.1)
    (none-negative job.1 machine.1 product.2)
    (none-negative job.1 machine.2 product.1)
    (none-negative job.1 machine.2 product.2)
    (none-negative job.2 machine.1 product.1)
    (none-negative job.2 machine.1 product.2)
    (none-negative job.2 machine.2 product.1)
    (none-negative job.2 machine.2 product.2)))
(assert (and (covered product.1) (covered product.2)))
(assert
  (and
    (usable machine.1 product.1)
    (usable machine.1 product.2)
    (usable machine.2 product.1)
    (usable machine.2 product.2)))
(assert
  (and
    (quota-binds machine.1 product.1)
    (quota-binds machine.1 product.2)
    (quota-binds machine.2 product.1)
    (quota-binds machine.2 product.2)))
(assert
  (and
    (a-unit-left job.1 machine.1 product.1)
    (a-unit-left job.1 machine.1 product.2)
    (a-unit-left job.1 machine.2 product.1)
    (a-unit-left job.1 machine.2 product.2)
    (a-unit-left job.2 machine.1 product.1)
    (a-unit-left job.2 machine.1 product.2)
    (a-unit-left job.2 machine.2 product.1)
    (a-unit-left job.2 machine.2 product.2)))
(assert (and (candidates machine.1) (candidates machine.2)))
(assert (and (stuck machine.1) (stuck machine.2)))
(assert (and (under-whole-units job.1) (under-whole-units job.2)))
; By the lemma sum-gap.
(assert
  (=>
    (<= 0.0 (work-for.term product job-1))
    (<= (- (work-for.term product job) 0.0) (- (work-for product) 0.0))))
; By the lemma sum-at-most.
(assert (=> (>= 0.0 (quota-for.term product machine-2)) (>= 0.0 (quota-for product))))
; Tables are read only where they are right.
(assert
  (and
    (tabulated
      (least (work-left job) (quotient (seconds-left machine.1) (rate machine.1 product))))
    (tabulated
      (least
        (work-left job)
        (least
          (quota-left machine.1 product)
          (quotient (seconds-left machine.1) (rate machine.1 product)))))
    (tabulated
      (least (work-left job) (quotient (seconds-left machine.2) (rate machine.2 product))))
    (tabulated
      (least
        (work-left job)
        (least
          (quota-left machine.2 product)
          (quotient (seconds-left machine.2) (rate machine.2 product)))))))

(check-sat)
