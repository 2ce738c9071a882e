; Witness for the hypotheses of capacity-nonnegative, fulfilled, within-quota, within-time, on-time,
; unsplit.
;
; Here any sort has two elements, and any sum is written out. So sat shows that these hypotheses can
; all hold at once, everywhere.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; What a job makes.
(declare-fun product-of (Job) Product)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Effective capacity, in seconds.
(declare-fun capacity (Machine) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Whether --pool is on.
(declare-fun pool () Bool)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; Whether a job is an order's, or makes accessories.
(declare-fun is-order (Job) Bool)
; The first day of an order's window.
(declare-fun release (Job) Int)
; The day's number.
(declare-fun today () Int)
; The last day of an order's window.
(declare-fun due (Job) Int)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
(declare-fun any-job () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)

; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
; A unit takes time, of any product and so of any job's.
(define-fun rates-positive ((j Job) (m Machine) (p Product)) Bool
  (and (> (rate m p) 0.0) (> (rate m (product-of j)) 0.0)))
; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
(define-fun load.term ((m Machine) (p Product)) Real (* (quota m p) (rate m p)))
; Seconds that a machine's quotas take. The sum of load.term over every Product.
(define-fun load ((m Machine)) Real (+ (load.term m product.1) (load.term m product.2)))
; A machine has time for its quotas.
(define-fun rule-capacity ((m Machine)) Bool (<= (load m) (capacity m)))
(define-fun given.term ((j Job) (m Machine)) Real (allocated j m))
; A job's allocations, so far. The sum of given.term over every Machine.
(define-fun given ((j Job)) Real (+ (given.term j machine.1) (given.term j machine.2)))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; Residual and allocations add up to the job, so far.
(define-fun work-balance ((j Job)) Bool (= (+ (work-left j) (given j)) (size j)))
; No job has a residual.
(define-fun finished ((j Job)) Bool (= (work-left j) 0.0))
; No residual or allocation is below zero, so far.
(define-fun none-negative ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left j) 0.0)
    (>= (quota-left m p) 0.0)
    (>= (seconds-left m) 0.0)
    (>= (allocated j m) 0.0)))
(define-fun made.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated j m) 0.0))
; A machine's allocations of a product, so far. The sum of made.term over every Job.
(define-fun made ((m Machine) (p Product)) Real (+ (made.term m p job.1) (made.term m p job.2)))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; Unless work is pooled, residual and allocations add up to the quota, so far.
(define-fun quota-balance ((m Machine) (p Product)) Bool
  (=> (not pool) (= (+ (quota-left m p) (made m p)) (allowed m p))))
; Every changeover fits its day.
(define-fun capacity-nonnegative ((m Machine)) Bool (>= (capacity m) 0.0))
; Downtime and carried changeovers never add time, and never leave less than none.
(define-fun time-in-range ((m Machine)) Bool
  (and (>= (available m) 0.0) (<= (available m) (ite (> (capacity m) 0.0) (capacity m) 0.0))))
(define-fun used.term ((m Machine) (j Job)) Real (* (allocated j m) (rate m (product-of j))))
; The seconds that a machine's allocations take, so far. The sum of used.term over every Job.
(define-fun used ((m Machine)) Real (+ (used.term m job.1) (used.term m job.2)))
; Residual and allocations add up to the machine's time, so far.
(define-fun time-balance ((m Machine)) Bool (= (+ (seconds-left m) (used m)) (available m)))
(define-fun in-window ((j Job)) Bool (and (<= (release j) today) (<= today (due j))))
; Fulfillment is zero outside the window.
(define-fun rule-window ((j Job)) Bool
  (=> (and (is-order j) (not (in-window j))) (= (planned j) 0.0)))
; Each job's allocations add up to the plan.
(define-fun fulfilled ((j Job)) Bool (= (given j) (planned j)))
; Whether a job has work left (a whole unit, under --whole-units), so far.
(define-fun job-open ((j Job)) Bool
  (ite whole-units (>= (work-left j) 1.0) (> (work-left j) 0.0)))
; Under --no-split a job is untouched, or one machine has all of it that can be placed, so far.
(define-fun one-step-a-job ((j Job) (m Machine)) Bool
  (=>
    no-split
    (and
      (=> (job-open j) (and (= (work-left j) (size j)) (= (allocated j m) 0.0)))
      (or (= (allocated j m) 0.0) (= (+ (allocated j m) (work-left j)) (size j))))))
; One setting of the options, on a day with work.
(define-fun under-whole-units ((j Job)) Bool
  (and (not pool) whole-units (not no-split) (> (planned j) 0.0)))

; The hypotheses.
(assert
  (and
    (rates-positive job.1 machine.1 product.1)
    (rates-positive job.1 machine.1 product.2)
    (rates-positive job.1 machine.2 product.1)
    (rates-positive job.1 machine.2 product.2)
    (rates-positive job.2 machine.1 product.1)
    (rates-positive job.2 machine.1 product.2)
    (rates-positive job.2 machine.2 product.1)
    (rates-positive job.2 machine.2 product.2)))
(assert
  (and
    (rule-nonnegative job.1 machine.1 product.1)
    (rule-nonnegative job.1 machine.1 product.2)
    (rule-nonnegative job.1 machine.2 product.1)
    (rule-nonnegative job.1 machine.2 product.2)
    (rule-nonnegative job.2 machine.1 product.1)
    (rule-nonnegative job.2 machine.1 product.2)
    (rule-nonnegative job.2 machine.2 product.1)
    (rule-nonnegative job.2 machine.2 product.2)))
(assert (and (rule-capacity machine.1) (rule-capacity machine.2)))
(assert (and (work-balance job.1) (work-balance job.2)))
(assert (and (finished job.1) (finished job.2)))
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
(assert
  (and
    (quota-balance machine.1 product.1)
    (quota-balance machine.1 product.2)
    (quota-balance machine.2 product.1)
    (quota-balance machine.2 product.2)))
(assert (and (capacity-nonnegative machine.1) (capacity-nonnegative machine.2)))
(assert (and (time-in-range machine.1) (time-in-range machine.2)))
(assert (and (time-balance machine.1) (time-balance machine.2)))
(assert (and (rule-window job.1) (rule-window job.2)))
(assert (and (fulfilled job.1) (fulfilled job.2)))
(assert
  (and
    (one-step-a-job job.1 machine.1)
    (one-step-a-job job.1 machine.2)
    (one-step-a-job job.2 machine.1)
    (one-step-a-job job.2 machine.2)))
(assert (and (under-whole-units job.1) (under-whole-units job.2)))
; By the lemma sum-at-most.
(assert (=> (<= 0.0 (load.term any-machine product-1)) (<= 0.0 (load any-machine))))
; By the lemma sum-gap.
(assert
  (=>
    (<= 0.0 (given.term any-job machine-2))
    (<= (- (given.term any-job any-machine) 0.0) (- (given any-job) 0.0))))

(check-sat)
