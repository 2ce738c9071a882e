; Witness for the hypotheses of routes-counted-at-start, routes-counted, routes-close,
; budget-at-start, budget-after-step, step-bound.
;
; Here any sort has two elements, and any sum is written out. So sat shows that these hypotheses can
; all hold at once, everywhere.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; The job in hand.
(declare-fun job () Job)
; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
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
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; The number of steps taken, so far.
(declare-fun steps () Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-2 () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-3 () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-4 () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-5 () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-6 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-7 () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-8 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-9 () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-10 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-11 () Machine)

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
; The work left after the step.
(define-fun step-work ((w Real) (q Real) (s Real) (t Real)) Real (- w (step-amount w q s t)))
; The product in hand.
(define-fun product () Product (product-of job))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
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
; The quota left after the step.
(define-fun step-quota ((w Real) (q Real) (s Real) (t Real)) Real
  (ite pool q (- q (step-amount w q s t))))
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
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; The residual quota, at the start of the day.
(define-fun quota-left-at-start ((m Machine) (p Product)) Real (allowed m p))
; A machine's residual time, at the start of the day.
(define-fun seconds-left-at-start ((m Machine)) Real (available m))
; Whether a route has quota and time left, at the start of the day.
(define-fun route-open-at-start ((m Machine) (p Product)) Bool
  (and
    (route m p)
    (or
      pool
      (ite whole-units (>= (quota-left-at-start m p) 1.0) (> (quota-left-at-start m p) 0.0)))
    (ite
      whole-units
      (>= (quotient (seconds-left-at-start m) (rate m p)) 1.0)
      (> (quotient (seconds-left-at-start m) (rate m p)) 0.0))))
(define-fun open-on-at-start.term ((m Machine) (p Product)) Real
  (ite (route-open-at-start m p) 1.0 0.0))
; A machine's open routes, at the start of the day. The sum of open-on-at-start.term over every
; Product.
(define-fun open-on-at-start ((m Machine)) Real
  (+ (open-on-at-start.term m product.1) (open-on-at-start.term m product.2)))
(define-fun routes-on.term ((m Machine) (p Product)) Real (ite (route m p) 1.0 0.0))
; A machine's routes. The sum of routes-on.term over every Product.
(define-fun routes-on ((m Machine)) Real
  (+ (routes-on.term m product.1) (routes-on.term m product.2)))
; A machine has between none and all of its routes open, at the start of the day.
(define-fun routes-counted-at-start ((m Machine)) Bool
  (and (>= (open-on-at-start m) 0.0) (<= (open-on-at-start m) (routes-on m))))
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
; The job has work left, and the machine is a candidate.
(define-fun step-taken () Bool (and (> (work-left job) 0.0) (is-candidate machine)))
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
; Whether a job has work left (a whole unit, under --whole-units), after the step.
(define-fun job-open-after-step ((j Job)) Bool
  (ite whole-units (>= (work-left-after-step j) 1.0) (> (work-left-after-step j) 0.0)))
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
; A step exhausts its job, or its route's quota or time. Under --whole-units, it leaves one of them
; less than a unit.
(define-fun exhausts () Bool
  (or (not (job-open-after-step job)) (not (route-open-after-step machine product))))
(define-fun open-on-after-step.term ((m Machine) (p Product)) Real
  (ite (route-open-after-step m p) 1.0 0.0))
; A machine's open routes, after the step. The sum of open-on-after-step.term over every Product.
(define-fun open-on-after-step ((m Machine)) Real
  (+ (open-on-after-step.term m product.1) (open-on-after-step.term m product.2)))
(define-fun open-on.term ((m Machine) (p Product)) Real (ite (route-open m p) 1.0 0.0))
; A machine's open routes, so far. The sum of open-on.term over every Product.
(define-fun open-on ((m Machine)) Real
  (+ (open-on.term m product.1) (open-on.term m product.2)))
; A machine's open routes never grow in number, and fall when one closes.
(define-fun routes-close ((m Machine)) Bool
  (<=
    (+
      (open-on-after-step m)
      (ite (and (route-open m product) (not (route-open-after-step m product))) 1.0 0.0))
    (open-on m)))
(define-fun open-jobs.term ((j Job)) Real (ite (job-open j) 1.0 0.0))
; Open jobs, so far. The sum of open-jobs.term over every Job.
(define-fun open-jobs () Real (+ (open-jobs.term job.1) (open-jobs.term job.2)))
(define-fun open-routes.term ((m Machine)) Real (open-on m))
; Open routes, so far. The sum of open-routes.term over every Machine.
(define-fun open-routes () Real (+ (open-routes.term machine.1) (open-routes.term machine.2)))
(define-fun jobs.term ((j Job)) Real 1.0)
; The number of jobs. The sum of jobs.term over every Job.
(define-fun jobs () Real (+ (jobs.term job.1) (jobs.term job.2)))
(define-fun routes.term ((m Machine)) Real (routes-on m))
; The number of routes. The sum of routes.term over every Machine.
(define-fun routes () Real (+ (routes.term machine.1) (routes.term machine.2)))
; Steps taken, open jobs and open routes add up to no more than jobs and routes, so far.
(define-fun budget () Bool (<= (+ (+ steps open-jobs) open-routes) (+ jobs routes)))
; A machine has between none and all of its routes open, so far.
(define-fun routes-counted ((m Machine)) Bool
  (and (>= (open-on m) 0.0) (<= (open-on m) (routes-on m))))
; One setting of the options, on a day with work.
(define-fun under-plain ((j Job)) Bool
  (and (not pool) (not whole-units) (not no-split) (> (planned j) 0.0)))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; A job's residual, at the start of the day.
(define-fun work-left-at-start ((j Job)) Real (size j))
; Whether a job has work left (a whole unit, under --whole-units), at the start of the day.
(define-fun job-open-at-start ((j Job)) Bool
  (ite whole-units (>= (work-left-at-start j) 1.0) (> (work-left-at-start j) 0.0)))
(define-fun open-jobs-at-start.term ((j Job)) Real (ite (job-open-at-start j) 1.0 0.0))
; Open jobs, at the start of the day. The sum of open-jobs-at-start.term over every Job.
(define-fun open-jobs-at-start () Real
  (+ (open-jobs-at-start.term job.1) (open-jobs-at-start.term job.2)))
(define-fun open-routes-at-start.term ((m Machine)) Real (open-on-at-start m))
; Open routes, at the start of the day. The sum of open-routes-at-start.term over every Machine.
(define-fun open-routes-at-start () Real
  (+ (open-routes-at-start.term machine.1) (open-routes-at-start.term machine.2)))
(define-fun open-jobs-after-step.term ((j Job)) Real (ite (job-open-after-step j) 1.0 0.0))
; Open jobs, after the step. The sum of open-jobs-after-step.term over every Job.
(define-fun open-jobs-after-step () Real
  (+ (open-jobs-after-step.term job.1) (open-jobs-after-step.term job.2)))
(define-fun open-routes-after-step.term ((m Machine)) Real (open-on-after-step m))
; Open routes, after the step. The sum of open-routes-after-step.term over every Machine.
(define-fun open-routes-after-step () Real
  (+ (open-routes-after-step.term machine.1) (open-routes-after-step.term machine.2)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert
  (and
    (nothing-grows job.1 machine.1 product.1)
    (nothing-grows job.1 machine.1 product.2)
    (nothing-grows job.1 machine.2 product.1)
    (nothing-grows job.1 machine.2 product.2)
    (nothing-grows job.2 machine.1 product.1)
    (nothing-grows job.2 machine.1 product.2)
    (nothing-grows job.2 machine.2 product.1)
    (nothing-grows job.2 machine.2 product.2)))
(assert (and (routes-counted-at-start machine.1) (routes-counted-at-start machine.2)))
(assert step-taken)
(assert (and (candidates machine.1) (candidates machine.2)))
(assert exhausts)
(assert (and (routes-close machine.1) (routes-close machine.2)))
(assert budget)
(assert (and (routes-counted machine.1) (routes-counted machine.2)))
(assert (and (under-plain job.1) (under-plain job.2)))
; By the lemma sum-at-most.
(assert
  (=>
    (<= 0.0 (open-on-at-start.term any-machine product-1))
    (<= 0.0 (open-on-at-start any-machine))))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (open-on-at-start.term any-machine product-2) (routes-on.term any-machine product-2))
    (<= (open-on-at-start any-machine) (routes-on any-machine))))
; By the lemma sum-at-most.
(assert (=> (<= 0.0 (open-on.term any-machine product-3)) (<= 0.0 (open-on any-machine))))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (open-on.term any-machine product-4) (routes-on.term any-machine product-4))
    (<= (open-on any-machine) (routes-on any-machine))))
; By the lemma sum-gap.
(assert
  (=>
    (<= (open-on-after-step.term any-machine product-5) (open-on.term any-machine product-5))
    (<=
      (- (open-on.term any-machine product) (open-on-after-step.term any-machine product))
      (- (open-on any-machine) (open-on-after-step any-machine)))))
; By the lemma sum-at-most.
(assert
  (=> (<= (open-jobs-at-start.term job-6) (jobs.term job-6)) (<= open-jobs-at-start jobs)))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (open-routes-at-start.term machine-7) (routes.term machine-7))
    (<= open-routes-at-start routes)))
; By the lemma sum-gap.
(assert
  (=>
    (<= (open-jobs-after-step.term job-8) (open-jobs.term job-8))
    (<=
      (- (open-jobs.term job) (open-jobs-after-step.term job))
      (- open-jobs open-jobs-after-step))))
; By the lemma sum-gap.
(assert
  (=>
    (<= (open-routes-after-step.term machine-9) (open-routes.term machine-9))
    (<=
      (- (open-routes.term machine) (open-routes-after-step.term machine))
      (- open-routes open-routes-after-step))))
; By the lemma sum-at-most.
(assert (=> (<= 0.0 (open-jobs.term job-10)) (<= 0.0 open-jobs)))
; By the lemma sum-at-most.
(assert (=> (<= 0.0 (open-routes.term machine-11)) (<= 0.0 open-routes)))
; Tables are read only where they are right.
(assert
  (and
    (tabulated (least (work-left job) (quotient (seconds-left machine) (rate machine product))))
    (tabulated
      (least
        (work-left job)
        (least
          (quota-left machine product)
          (quotient (seconds-left machine) (rate machine product)))))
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
