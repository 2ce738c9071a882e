; Witness for the hypotheses of other-in-time, other-in-room, other-by-job, enough-room-at-start.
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
; The allocations of some executable schedule.
(declare-fun other (Job Machine) Real)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-2 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-3 () Job)
(declare-fun any-job () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-4 () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-5 () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-6 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-6 () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-7 () Machine)

; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
; A unit takes time, of any product and so of any job's.
(define-fun rates-positive ((j Job) (m Machine) (p Product)) Bool
  (and (> (rate m p) 0.0) (> (rate m (product-of j)) 0.0)))
(define-fun other-given.term ((j Job) (m Machine)) Real (other j m))
; Its allocations of a job. The sum of other-given.term over every Machine.
(define-fun other-given ((j Job)) Real
  (+ (other-given.term j machine.1) (other-given.term j machine.2)))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
(define-fun other-made.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (other j m) 0.0))
; Its units of a product on a machine. The sum of other-made.term over every Job.
(define-fun other-made ((m Machine) (p Product)) Real
  (+ (other-made.term m p job.1) (other-made.term m p job.2)))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
(define-fun other-used.term ((m Machine) (j Job)) Real (* (rate m (product-of j)) (other j m)))
; Its seconds on a machine. The sum of other-used.term over every Job.
(define-fun other-used ((m Machine)) Real
  (+ (other-used.term m job.1) (other-used.term m job.2)))
; That schedule is executable.
(define-fun schedule-exists ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (other j m) 0.0)
    (=> (> (other j m) 0.0) (can-make m (product-of j)))
    (= (other-given j) (size j))
    (<= (other-made m p) (allowed m p))
    (<= (other-used m) (available m))))
; That schedule has time for its units of any one product.
(define-fun other-in-time ((m Machine) (p Product)) Bool
  (<= (* (rate m p) (other-made m p)) (available m)))
(define-fun other-given-of.term ((p Product) (j Job) (m Machine)) Real
  (ite (= (product-of j) p) (other j m) 0.0))
; The same, if the job makes p. The sum of other-given-of.term over every Machine.
(define-fun other-given-of ((p Product) (j Job)) Real
  (+ (other-given-of.term p j machine.1) (other-given-of.term p j machine.2)))
; That schedule makes each job of a product in full.
(define-fun other-by-job ((p Product) (j Job)) Bool
  (= (other-given-of p j) (ite (= (product-of j) p) (size j) 0.0)))
; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
; The residual quota, at the start of the day.
(define-fun quota-left-at-start ((m Machine) (p Product)) Real (allowed m p))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; A machine's residual time, at the start of the day.
(define-fun seconds-left-at-start ((m Machine)) Real (available m))
; The units of a product that a machine could still make, at the start of the day.
(define-fun room-at-start ((m Machine) (p Product)) Real
  (ite
    (route m p)
    (least (quota-left-at-start m p) (quotient (seconds-left-at-start m) (rate m p)))
    0.0))
; That schedule gives no machine more of a product than its room.
(define-fun other-in-room ((m Machine) (p Product)) Bool
  (<= (other-made m p) (room-at-start m p)))
; One setting of the options, on a day with work.
(define-fun under-plain ((j Job)) Bool
  (and (not pool) (not whole-units) (not no-split) (> (planned j) 0.0)))
(define-fun other-spent.term ((m Machine) (p Product) (j Job)) Real
  (* (rate m p) (ite (= (product-of j) p) (other j m) 0.0)))
; Its seconds on a product. The sum of other-spent.term over every Job.
(define-fun other-spent ((m Machine) (p Product)) Real
  (+ (other-spent.term m p job.1) (other-spent.term m p job.2)))
; A job's residual, at the start of the day.
(define-fun work-left-at-start ((j Job)) Real (size j))
(define-fun work-for-at-start.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left-at-start j) 0.0))
(define-fun other-total.term ((p Product) (m Machine)) Real (other-made m p))
; The work left for a product, at the start of the day. The sum of work-for-at-start.term over every
; Job.
(define-fun work-for-at-start ((p Product)) Real
  (+ (work-for-at-start.term p job.1) (work-for-at-start.term p job.2)))
; Its units of a product. The sum of other-total.term over every Machine.
(define-fun other-total ((p Product)) Real
  (+ (other-total.term p machine.1) (other-total.term p machine.2)))
(define-fun room-for-at-start.term ((p Product) (m Machine)) Real (room-at-start m p))
; The room for a product, at the start of the day. The sum of room-for-at-start.term over every
; Machine.
(define-fun room-for-at-start ((p Product)) Real
  (+ (room-for-at-start.term p machine.1) (room-for-at-start.term p machine.2)))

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
    (schedule-exists job.1 machine.1 product.1)
    (schedule-exists job.1 machine.1 product.2)
    (schedule-exists job.1 machine.2 product.1)
    (schedule-exists job.1 machine.2 product.2)
    (schedule-exists job.2 machine.1 product.1)
    (schedule-exists job.2 machine.1 product.2)
    (schedule-exists job.2 machine.2 product.1)
    (schedule-exists job.2 machine.2 product.2)))
(assert
  (and
    (other-in-time machine.1 product.1)
    (other-in-time machine.1 product.2)
    (other-in-time machine.2 product.1)
    (other-in-time machine.2 product.2)))
(assert
  (and
    (other-by-job product.1 job.1)
    (other-by-job product.1 job.2)
    (other-by-job product.2 job.1)
    (other-by-job product.2 job.2)))
(assert
  (and
    (other-in-room machine.1 product.1)
    (other-in-room machine.1 product.2)
    (other-in-room machine.2 product.1)
    (other-in-room machine.2 product.2)))
(assert (and (under-plain job.1) (under-plain job.2)))
; By the lemma sum-scale.
(assert
  (=>
    (=
      (other-spent.term any-machine any-product job-1)
      (* (rate any-machine any-product) (other-made.term any-machine any-product job-1)))
    (=
      (other-spent any-machine any-product)
      (* (rate any-machine any-product) (other-made any-machine any-product)))))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (other-spent.term any-machine any-product job-2) (other-used.term any-machine job-2))
    (<= (other-spent any-machine any-product) (other-used any-machine))))
; By the lemma sum-zero.
(assert
  (=>
    (= (other-made.term any-machine any-product job-3) 0.0)
    (= (other-made any-machine any-product) 0.0)))
; By the lemma sum-zero.
(assert
  (=>
    (= (other-given-of.term any-product any-job machine-4) 0.0)
    (= (other-given-of any-product any-job) 0.0)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct machine-5 any-machine)
      (=
        (other-given-of.term any-product any-job machine-5)
        (other-given.term any-job machine-5)))
    (=
      (- (other-given any-job) (other-given-of any-product any-job))
      (-
        (other-given.term any-job any-machine)
        (other-given-of.term any-product any-job any-machine)))))
; By the lemma sum-swap.
(assert
  (=>
    (and
      (= (work-for-at-start.term any-product job-6) (other-given-of any-product job-6))
      (= (other-total.term any-product machine-6) (other-made machine-6 any-product))
      (=
        (other-given-of.term any-product job-6 machine-6)
        (other-made.term machine-6 any-product job-6)))
    (= (work-for-at-start any-product) (other-total any-product))))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (other-total.term any-product machine-7) (room-for-at-start.term any-product machine-7))
    (<= (other-total any-product) (room-for-at-start any-product))))

(check-sat)
