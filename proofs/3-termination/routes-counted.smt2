; Claim routes-counted: A machine has between none and all of its routes open, so far.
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
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
; A machine's open routes, so far. The sum of open-on.term over every Product.
(declare-fun open-on (Machine) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-2 () Product)
; A machine's routes. The sum of routes-on.term over every Product.
(declare-fun routes-on (Machine) Real)

; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; Whether a route has quota and time left, so far.
(define-fun route-open ((m Machine) (p Product)) Bool
  (and
    (route m p)
    (or pool (ite whole-units (>= (quota-left m p) 1.0) (> (quota-left m p) 0.0)))
    (ite
      whole-units
      (>= (quotient (seconds-left m) (rate m p)) 1.0)
      (> (quotient (seconds-left m) (rate m p)) 0.0))))
(define-fun open-on.term ((m Machine) (p Product)) Real (ite (route-open m p) 1.0 0.0))
(define-fun routes-on.term ((m Machine) (p Product)) Real (ite (route m p) 1.0 0.0))
; A machine has between none and all of its routes open, so far.
(define-fun routes-counted ((m Machine)) Bool
  (and (>= (open-on m) 0.0) (<= (open-on m) (routes-on m))))

; By the lemma sum-at-most.
(assert (=> (<= 0.0 (open-on.term any-machine product-1)) (<= 0.0 (open-on any-machine))))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (open-on.term any-machine product-2) (routes-on.term any-machine product-2))
    (<= (open-on any-machine) (routes-on any-machine))))
; The claim, denied.
(assert (not (routes-counted any-machine)))

(check-sat)
