; Claim other-by-job: That schedule makes each job of a product in full.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; The allocations of some executable schedule.
(declare-fun other (Job Machine) Real)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; What a job makes.
(declare-fun product-of (Job) Product)
; Its allocations of a job. The sum of other-given.term over every Machine.
(declare-fun other-given (Job) Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; Its units of a product on a machine. The sum of other-made.term over every Job.
(declare-fun other-made (Machine Product) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; Its seconds on a machine. The sum of other-used.term over every Job.
(declare-fun other-used (Machine) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
(declare-fun any-product () Product)
(declare-fun any-job () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-1 () Machine)
; The same, if the job makes p. The sum of other-given-of.term over every Machine.
(declare-fun other-given-of (Product Job) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)
(declare-fun any-machine () Machine)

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
(define-fun other-given-of.term ((p Product) (j Job) (m Machine)) Real
  (ite (= (product-of j) p) (other j m) 0.0))
; That schedule makes each job of a product in full.
(define-fun other-by-job ((p Product) (j Job)) Bool
  (= (other-given-of p j) (ite (= (product-of j) p) (size j) 0.0)))

; The hypotheses.
(assert
  (and
    (schedule-exists any-job machine-1 any-product)
    (schedule-exists any-job machine-2 any-product)
    (schedule-exists any-job any-machine any-product)))
; By the lemma sum-zero.
(assert
  (=>
    (= (other-given-of.term any-product any-job machine-1) 0.0)
    (= (other-given-of any-product any-job) 0.0)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct machine-2 any-machine)
      (=
        (other-given-of.term any-product any-job machine-2)
        (other-given.term any-job machine-2)))
    (=
      (- (other-given any-job) (other-given-of any-product any-job))
      (-
        (other-given.term any-job any-machine)
        (other-given-of.term any-product any-job any-machine)))))
; The claim, denied.
(assert (not (other-by-job any-product any-job)))

(check-sat)
