; Mutant of whole-after-step: the step ignores --whole-units.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; The job in hand.
(declare-fun job () Job)
; The machine that the step chooses.
(declare-fun machine () Machine)
; Whether --pool is on.
(declare-fun pool () Bool)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)

; Under --whole-units a step assigns a whole number.
(define-fun takes-whole () Bool true)
; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
; Under --whole-units every allocation is whole, so far.
(define-fun whole ((j Job) (m Machine)) Bool (=> whole-units (is-whole (allocated j m))))
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit.
(define-fun step-amount ((w Real) (q Real) (s Real) (t Real)) Real
  (ite pool (least w (quotient s t)) (least w (least q (quotient s t)))))
; The product in hand.
(define-fun product () Product (product-of job))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
; The units that the step assigns.
(define-fun taken () Real
  (step-amount
    (work-left job)
    (quota-left machine product)
    (seconds-left machine)
    (rate machine product)))
; The units of a job that a machine was given, after the step.
(define-fun allocated-after-step ((j Job) (m Machine)) Real
  (+ (allocated j m) (ite (and (= j job) (= m machine)) taken 0.0)))
; Under --whole-units every allocation is whole, after the step.
(define-fun whole-after-step ((j Job) (m Machine)) Bool
  (=> whole-units (is-whole (allocated-after-step j m))))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert takes-whole)
(assert
  (and
    (whole job.1 machine.1)
    (whole job.1 machine.2)
    (whole job.2 machine.1)
    (whole job.2 machine.2)))
; By the lemma whole-plus.
(assert
  (=>
    (and (is-whole (allocated job machine)) (is-whole taken))
    (is-whole (+ (allocated job machine) taken))))
; The claim, denied.
(assert (not (whole-after-step any-job any-machine)))
; Tables are read only where they are right.
(assert
  (and
    (tabulated (allocated job.1 machine.1))
    (tabulated (allocated job.1 machine.2))
    (tabulated (allocated job.2 machine.1))
    (tabulated (allocated job.2 machine.2))
    (tabulated (allocated job machine))
    (tabulated taken)
    (tabulated (+ (allocated job machine) taken))
    (tabulated (allocated-after-step any-job any-machine))))

(check-sat)
