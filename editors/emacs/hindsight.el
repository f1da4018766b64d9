;;; hindsight.el --- Hindsight through Eglot  -*- lexical-binding: t -*-

;; Load this file from your init file.  Before Emacs 29, install Eglot first.

(require 'eglot)

(define-derived-mode thm-mode prog-mode "THM" (setq-local comment-start "#"))
(define-derived-mode tinyml-mode prog-mode "TinyML" (setq-local comment-start "//"))
(define-derived-mode hindsight-v-mode prog-mode "V" (setq-local comment-start "//"))
(unless (fboundp 'elm-mode)
  (define-derived-mode elm-mode prog-mode "Elm"
    (setq-local comment-start "--" indent-tabs-mode nil)))

;; Other languages use .v too.  Choose this one with M-x hindsight-v-mode.
(dolist (entry '(("\\.thm\\'" . thm-mode) ("\\.tml\\'" . tinyml-mode) ("\\.elm\\'" . elm-mode)))
  (add-to-list 'auto-mode-alist entry))

(dolist (mode '(elm-mode thm-mode tinyml-mode hindsight-v-mode))
  (add-to-list 'eglot-server-programs (list mode "hindsight" "lsp"))
  (add-hook (intern (format "%s-hook" mode)) #'eglot-ensure))

(provide 'hindsight)
