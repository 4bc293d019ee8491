"""The method editor, and a draft's approval: both need the certificate's page and fonts."""
