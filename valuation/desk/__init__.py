"""The risk manager's desk: what needs NAVs in order to watch risk, preview a judgement or verify a price."""
