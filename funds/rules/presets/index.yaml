# The sections that make up each preset, in order. A preset that is `like` another lists only what it changes.
open-bond:
  - open-bond/general
  - open-bond/securities
  - open-bond/contracts
  - open-bond/credit
  - closed-real-estate/credit-model
  - open-bond/fees
  - open-bond/closing
closed-real-estate:
  - closed-real-estate/general
  - closed-real-estate/securities
  - closed-real-estate/contracts
  - closed-real-estate/credit
  - closed-real-estate/credit-model
  - closed-real-estate/fees
  - closed-real-estate/closing
  - closed-real-estate/amendments
fund-of-funds:
  - fund-of-funds/general
  - fund-of-funds/securities
  - fund-of-funds/contracts
  - fund-of-funds/credit
  - fund-of-funds/fees
  - fund-of-funds/closing
  - fund-of-funds/amendments
money-market:
  - money-market/general
  - money-market/securities
  - money-market/contracts
  - money-market/credit
  - money-market/fees
  - money-market/closing
  - money-market/amendments
pension-reserves:
  - pension-reserves/general
  - pension-reserves/securities
  - pension-reserves/contracts
  - pension-reserves/credit
  - pension-reserves/fees
  - pension-reserves/closing
current: {like: open-bond, changes: current}
