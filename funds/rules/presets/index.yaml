# The sections that make up each preset, in order.
open-bond:
  - open-bond/general
  - open-bond/securities
  - open-bond/contracts
  - open-bond/credit
  - closed-real-estate/credit-model
  - open-bond/fees
closed-real-estate:
  - closed-real-estate/general
  - closed-real-estate/securities
  - closed-real-estate/contracts
  - closed-real-estate/credit
  - closed-real-estate/credit-model
  - closed-real-estate/fees
fund-of-funds:
  - fund-of-funds/general
  - fund-of-funds/securities
  - fund-of-funds/contracts
  - fund-of-funds/credit
  - fund-of-funds/fees
money-market:
  - money-market/general
  - money-market/securities
  - money-market/contracts
  - money-market/credit
  - money-market/fees
pension-reserves:
  - pension-reserves/general
  - pension-reserves/securities
  - pension-reserves/contracts
  - pension-reserves/credit
  - pension-reserves/fees
