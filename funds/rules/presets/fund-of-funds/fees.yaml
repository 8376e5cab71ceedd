fees: {}
