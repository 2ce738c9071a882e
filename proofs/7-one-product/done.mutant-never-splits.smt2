; Mutant of done: the step acts as if --no-split were on.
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
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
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
; The job in hand.
(declare-fun job () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)

; No option but downtime.
(define-fun no-options () Bool (and (not pool) (not whole-units) (not no-split)))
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
; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
; The units of a product that a machine could still make, so far.
(define-fun room ((m Machine) (p Product)) Real
  (ite (route m p) (least (quota-left m p) (quotient (seconds-left m) (rate m p))) 0.0))
(define-fun room-for.term ((p Product) (m Machine)) Real (room m p))
; The room for a product, so far. The sum of room-for.term over every Machine.
(define-fun room-for ((p Product)) Real
  (+ (room-for.term p machine.1) (room-for.term p machine.2)))
; The room for a product covers the work left, so far.
(define-fun enough-room ((p Product)) Bool (<= (work-for p) (room-for p)))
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
    (and (< 0.0 (step-amount w q s t)) (>= (quotient s t) w))
    (and (< 0.0 (step-amount w q s t)) (>= (least q (quotient s t)) w))))
; Whether a machine may take the job in hand.
(define-fun is-candidate ((m Machine)) Bool
  (and
    (route m product)
    (step-candidate (work-left job) (quota-left m product) (seconds-left m) (rate m product))))
; No machine is a candidate.
(define-fun stuck ((m Machine)) Bool (not (is-candidate m)))
; The job in hand has no residual.
(define-fun done () Bool (= (work-left job) 0.0))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert no-options)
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
(assert (and (enough-room product.1) (enough-room product.2)))
(assert (and (stuck machine.1) (stuck machine.2)))
; By the lemma sum-gap.
(assert
  (=>
    (<= 0.0 (work-for.term product job-1))
    (<= (- (work-for.term product job) 0.0) (- (work-for product) 0.0))))
; By the lemma sum-at-most.
(assert (=> (>= 0.0 (room-for.term product machine-2)) (>= 0.0 (room-for product))))
; The claim, denied.
(assert (not done))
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
