contracts: {}
