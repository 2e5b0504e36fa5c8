; Kestrel's wallet for Ethereum, as a command. It keeps its keys in the file wallet-state, in ACL2's serialized format.
; After  init-from-mnemonic "abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon about" ""
; the command  next-key  gives the address 881A3E1F684A9E40EF1C90B36C70A2D1273CAEB0, as ACL2 8.7 does.
(in-package "ACL2")

(include-book "kestrel/hdwallet/wallet" :dir :system)
(include-book "kestrel/crypto/attachments/top" :dir :system)
(include-book "kestrel/crypto/ecdsa/secp256k1-attachment" :dir :system)
(include-book "kestrel/crypto/ecurve/secp256k1-attachment" :dir :system)
(include-book "kestrel/bitcoin/bip32-executable" :dir :system)

(defun main (arguments state)
  (declare (xargs :mode :program :stobjs state))
  (hdwallet::wallet-fn arguments state))
