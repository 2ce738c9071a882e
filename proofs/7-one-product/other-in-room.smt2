; Claim other-in-room: That schedule gives no machine more of a product than its room.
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
; The allocations of some executable schedule.
(declare-fun other (Job Machine) Real)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Its allocations of a job. The sum of other-given.term over every Machine.
(declare-fun other-given (Job) Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; Its units of a product on a machine. The sum of other-made.term over every Job.
(declare-fun other-made (Machine Product) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Its seconds on a machine. The sum of other-used.term over every Job.
(declare-fun other-used (Machine) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; Whether --pool is on.
(declare-fun pool () Bool)

; A unit takes time, of any product and so of any job's.
(define-fun rates-positive ((j Job) (m Machine) (p Product)) Bool
  (and (> (rate m p) 0.0) (> (rate m (product-of j)) 0.0)))
(define-fun other-given.term ((j Job) (m Machine)) Real (other j m))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
(define-fun other-made.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (other j m) 0.0))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
(define-fun other-used.term ((m Machine) (j Job)) Real (* (rate m (product-of j)) (other j m)))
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

; The hypotheses.
(assert (rates-positive job-1 any-machine any-product))
(assert (schedule-exists job-1 any-machine any-product))
(assert (other-in-time any-machine any-product))
; By the lemma sum-zero.
(assert
  (=>
    (= (other-made.term any-machine any-product job-1) 0.0)
    (= (other-made any-machine any-product) 0.0)))
; The claim, denied.
(assert (not (other-in-room any-machine any-product)))

(check-sat)
