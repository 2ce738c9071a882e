; Claim routes-counted-at-start: A machine has between none and all of its routes open, at the start
; of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Machine 0)
(declare-sort Product 0)

; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --pool is on.
(declare-fun pool () Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
; A machine's open routes, at the start of the day. The sum of open-on-at-start.term over every
; Product.
(declare-fun open-on-at-start (Machine) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-2 () Product)
; A machine's routes. The sum of routes-on.term over every Product.
(declare-fun routes-on (Machine) Real)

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
(define-fun routes-on.term ((m Machine) (p Product)) Real (ite (route m p) 1.0 0.0))
; A machine has between none and all of its routes open, at the start of the day.
(define-fun routes-counted-at-start ((m Machine)) Bool
  (and (>= (open-on-at-start m) 0.0) (<= (open-on-at-start m) (routes-on m))))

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
; The claim, denied.
(assert (not (routes-counted-at-start any-machine)))

(check-sat)
