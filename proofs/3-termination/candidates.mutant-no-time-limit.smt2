; Mutant of candidates: the time left is dropped from the minimum.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The job in hand.
(declare-fun job () Job)
; Whether --pool is on.
(declare-fun pool () Bool)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
(declare-fun any-machine () Machine)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)

; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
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
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
; The product in hand.
(define-fun product () Product (product-of job))
; The least of the work left, the quota left unless pooled, and what there is time for.
(define-fun most ((m Machine)) Real
  (least
    (work-left job)
    (ite
      pool
      (quotient (seconds-left m) (rate m product))
      (least (quota-left m product) (quotient (seconds-left m) (rate m product))))))
; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit.
(define-fun step-amount ((w Real) (q Real) (s Real) (t Real)) Real
  (ite
    pool
    (ite whole-units (floor (least w (quotient (* w t) t))) (least w (quotient (* w t) t)))
    (ite
      whole-units
      (floor (least w (least q (quotient (* w t) t))))
      (least w (least q (quotient (* w t) t))))))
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
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; By the lemma whole-floor.
(assert
  (and
    (is-whole (floor (most any-machine)))
    (or
      (<= (floor (most any-machine)) (- 1.0))
      (= (floor (most any-machine)) 0.0)
      (>= (floor (most any-machine)) 1.0))
    (<= (floor (most any-machine)) (most any-machine))
    (< (most any-machine) (+ (floor (most any-machine)) 1.0))))
; The claim, denied.
(assert (not (candidates any-machine)))
; Tables are read only where they are right.
(assert
  (and
    (tabulated (most any-machine))
    (tabulated (floor (most any-machine)))
    (tabulated
      (least
        (work-left job)
        (quotient (* (work-left job) (rate any-machine product)) (rate any-machine product))))
    (tabulated
      (least
        (work-left job)
        (least
          (quota-left any-machine product)
          (quotient (* (work-left job) (rate any-machine product)) (rate any-machine product)))))))

(check-sat)
