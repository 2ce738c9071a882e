; Claim enough-room-after-step: The room for a product covers the work left, after the step.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; The product that a machine may make.
(declare-fun speciality (Machine) Product)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; The job in hand.
(declare-fun job () Job)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; What a job makes.
(declare-fun product-of (Job) Product)
; Whether the machine is a candidate. The proof needs no definition.
(declare-fun step-candidate (Real Real Real Real) Bool)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
; The quota left after the step. The proof needs no definition.
(declare-fun step-quota (Real Real Real Real) Real)
; The seconds left after the step. The proof needs no definition.
(declare-fun step-seconds (Real Real Real Real) Real)
; The work left after the step. The proof needs no definition.
(declare-fun step-work (Real Real Real Real) Real)
; The work left for a product, so far. The sum of work-for.term over every Job.
(declare-fun work-for (Product) Real)
; The room for a product, so far. The sum of room-for.term over every Machine.
(declare-fun room-for (Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
(declare-fun any-product () Product)
; The work left for a product, after the step. The sum of work-for-after-step.term over every Job.
(declare-fun work-for-after-step (Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)
; The room for a product, after the step. The sum of room-for-after-step.term over every Machine.
(declare-fun room-for-after-step (Product) Real)

; No option but downtime.
(define-fun no-options () Bool (and (not pool) (not whole-units) (not no-split)))
; A machine has a positive quota for one product at most.
(define-fun one-product ((m Machine) (p Product)) Bool
  (=> (> (quota m p) 0.0) (= p (speciality m))))
; No residual or allocation is below zero, so far.
(define-fun none-negative ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left j) 0.0)
    (>= (quota-left m p) 0.0)
    (>= (seconds-left m) 0.0)
    (>= (allocated j m) 0.0)))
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
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
; The units of a product that a machine could still make, so far.
(define-fun room ((m Machine) (p Product)) Real
  (ite (route m p) (least (quota-left m p) (quotient (seconds-left m) (rate m p))) 0.0))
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
; The units of a product that a machine could still make, after the step.
(define-fun room-after-step ((m Machine) (p Product)) Real
  (ite
    (route m p)
    (least (quota-left-after-step m p) (quotient (seconds-left-after-step m) (rate m p)))
    0.0))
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
; A step takes from its machine's room what it takes from the job.
(define-fun time-is-room () Bool
  (=
    (- (room machine product) (room-after-step machine product))
    (- (work-left job) (work-left-after-step job))))
(define-fun work-for.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left j) 0.0))
(define-fun room-for.term ((p Product) (m Machine)) Real (room m p))
; The room for a product covers the work left, so far.
(define-fun enough-room ((p Product)) Bool (<= (work-for p) (room-for p)))
(define-fun work-for-after-step.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left-after-step j) 0.0))
(define-fun room-for-after-step.term ((p Product) (m Machine)) Real (room-after-step m p))
; The room for a product covers the work left, after the step.
(define-fun enough-room-after-step ((p Product)) Bool
  (<= (work-for-after-step p) (room-for-after-step p)))

; The hypotheses.
(assert no-options)
(assert
  (and
    (one-product machine product)
    (one-product machine any-product)
    (one-product machine-2 product)
    (one-product machine-2 any-product)))
(assert
  (and
    (none-negative job machine product)
    (none-negative job machine any-product)
    (none-negative job machine-2 product)
    (none-negative job machine-2 any-product)
    (none-negative job-1 machine product)
    (none-negative job-1 machine any-product)
    (none-negative job-1 machine-2 product)
    (none-negative job-1 machine-2 any-product)))
(assert step-taken)
(assert time-is-room)
(assert (and (enough-room product) (enough-room any-product)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct job-1 job)
      (= (work-for.term any-product job-1) (work-for-after-step.term any-product job-1)))
    (=
      (- (work-for-after-step any-product) (work-for any-product))
      (- (work-for-after-step.term any-product job) (work-for.term any-product job)))))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct machine-2 machine)
      (= (room-for.term any-product machine-2) (room-for-after-step.term any-product machine-2)))
    (=
      (- (room-for-after-step any-product) (room-for any-product))
      (- (room-for-after-step.term any-product machine) (room-for.term any-product machine)))))
; The claim, denied.
(assert (not (enough-room-after-step any-product)))

(check-sat)
