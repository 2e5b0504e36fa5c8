(:acl2-export 999 :acl2-version "12.0")
