; Claim covered-at-start: Residual quotas cover the work left, at the start of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; Whether a job is an order's, or makes accessories.
(declare-fun is-order (Job) Bool)
; A product's fulfillment. The sum of ordered.term over every Job.
(declare-fun ordered (Product) Real)
; A product's quotas. The sum of supply.term over every Machine.
(declare-fun supply (Product) Real)
; Whether a product is another's accessory.
(declare-fun is-part (Product) Bool)
; The accessories produced from a part. The sum of parts.term over every Job.
(declare-fun parts (Product) Real)
(declare-fun any-product () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; The work left for a product, at the start of the day. The sum of work-for-at-start.term over every
; Job.
(declare-fun work-for-at-start (Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-2 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-3 () Machine)
; A product's quotas left, at the start of the day. The sum of quota-for-at-start.term over every
; Machine.
(declare-fun quota-for-at-start (Product) Real)

; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
(define-fun ordered.term ((p Product) (j Job)) Real
  (ite (and (= (product-of j) p) (is-order j)) (planned j) 0.0))
(define-fun supply.term ((p Product) (m Machine)) Real (quota m p))
; Quotas cover the fulfillment.
(define-fun rule-production-cover ((p Product)) Bool (<= (ordered p) (supply p)))
(define-fun parts.term ((p Product) (j Job)) Real
  (ite (and (= (product-of j) p) (not (is-order j))) (planned j) 0.0))
; A part's quotas cover the accessories produced from it, and its own orders.
(define-fun rule-accessory-supply ((p Product)) Bool
  (=> (is-part p) (<= (+ (ordered p) (parts p)) (supply p))))
; A job that is no order's makes a part.
(define-fun accessories-are-parts ((j Job) (p Product)) Bool
  (=> (and (not (is-order j)) (= (product-of j) p)) (is-part p)))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; A job's residual, at the start of the day.
(define-fun work-left-at-start ((j Job)) Real (size j))
(define-fun work-for-at-start.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left-at-start j) 0.0))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; The residual quota, at the start of the day.
(define-fun quota-left-at-start ((m Machine) (p Product)) Real (allowed m p))
(define-fun quota-for-at-start.term ((p Product) (m Machine)) Real (quota-left-at-start m p))
; Residual quotas cover the work left, at the start of the day.
(define-fun covered-at-start ((p Product)) Bool
  (<= (work-for-at-start p) (quota-for-at-start p)))

; The hypotheses.
(assert
  (and
    (rule-nonnegative job-1 machine-3 any-product)
    (rule-nonnegative job-2 machine-3 any-product)))
(assert (rule-production-cover any-product))
(assert (rule-accessory-supply any-product))
(assert
  (and (accessories-are-parts job-1 any-product) (accessories-are-parts job-2 any-product)))
; By the lemma sum-add.
(assert
  (=>
    (=
      (work-for-at-start.term any-product job-1)
      (+ (ordered.term any-product job-1) (parts.term any-product job-1)))
    (= (work-for-at-start any-product) (+ (ordered any-product) (parts any-product)))))
; By the lemma sum-zero.
(assert (=> (= (parts.term any-product job-2) 0.0) (= (parts any-product) 0.0)))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (supply.term any-product machine-3) (quota-for-at-start.term any-product machine-3))
    (<= (supply any-product) (quota-for-at-start any-product))))
; The claim, denied.
(assert (not (covered-at-start any-product)))

(check-sat)
