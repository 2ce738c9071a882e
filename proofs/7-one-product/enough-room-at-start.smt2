; Claim enough-room-at-start: The room for a product covers the work left, at the start of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; What a job makes.
(declare-fun product-of (Job) Product)
; The allocations of some executable schedule.
(declare-fun other (Job Machine) Real)
; The same, if the job makes p. The sum of other-given-of.term over every Machine.
(declare-fun other-given-of (Product Job) Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; Its units of a product on a machine. The sum of other-made.term over every Job.
(declare-fun other-made (Machine Product) Real)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --pool is on.
(declare-fun pool () Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
(declare-fun any-product () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-1 () Machine)
; The work left for a product, at the start of the day. The sum of work-for-at-start.term over every
; Job.
(declare-fun work-for-at-start (Product) Real)
; Its units of a product. The sum of other-total.term over every Machine.
(declare-fun other-total (Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)
; The room for a product, at the start of the day. The sum of room-for-at-start.term over every
; Machine.
(declare-fun room-for-at-start (Product) Real)

(define-fun other-given-of.term ((p Product) (j Job) (m Machine)) Real
  (ite (= (product-of j) p) (other j m) 0.0))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; That schedule makes each job of a product in full.
(define-fun other-by-job ((p Product) (j Job)) Bool
  (= (other-given-of p j) (ite (= (product-of j) p) (size j) 0.0)))
(define-fun other-made.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (other j m) 0.0))
; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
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
; A job's residual, at the start of the day.
(define-fun work-left-at-start ((j Job)) Real (size j))
(define-fun work-for-at-start.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left-at-start j) 0.0))
(define-fun other-total.term ((p Product) (m Machine)) Real (other-made m p))
(define-fun room-for-at-start.term ((p Product) (m Machine)) Real (room-at-start m p))
; The room for a product covers the work left, at the start of the day.
(define-fun enough-room-at-start ((p Product)) Bool
  (<= (work-for-at-start p) (room-for-at-start p)))

; The hypotheses.
(assert (other-by-job any-product job-1))
(assert (and (other-in-room machine-1 any-product) (other-in-room machine-2 any-product)))
; By the lemma sum-swap.
(assert
  (=>
    (and
      (= (work-for-at-start.term any-product job-1) (other-given-of any-product job-1))
      (= (other-total.term any-product machine-1) (other-made machine-1 any-product))
      (=
        (other-given-of.term any-product job-1 machine-1)
        (other-made.term machine-1 any-product job-1)))
    (= (work-for-at-start any-product) (other-total any-product))))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (other-total.term any-product machine-2) (room-for-at-start.term any-product machine-2))
    (<= (other-total any-product) (room-for-at-start any-product))))
; The claim, denied.
(assert (not (enough-room-at-start any-product)))

(check-sat)
