; Claim other-in-time: That schedule has time for its units of any one product.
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
; Its seconds on a product. The sum of other-spent.term over every Job.
(declare-fun other-spent (Machine Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-2 () Job)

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
(define-fun other-spent.term ((m Machine) (p Product) (j Job)) Real
  (* (rate m p) (ite (= (product-of j) p) (other j m) 0.0)))
; That schedule has time for its units of any one product.
(define-fun other-in-time ((m Machine) (p Product)) Bool
  (<= (* (rate m p) (other-made m p)) (available m)))

; The hypotheses.
(assert
  (and
    (rates-positive job-1 any-machine any-product)
    (rates-positive job-2 any-machine any-product)))
(assert
  (and
    (schedule-exists job-1 any-machine any-product)
    (schedule-exists job-2 any-machine any-product)))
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
; The claim, denied.
(assert (not (other-in-time any-machine any-product)))

(check-sat)
