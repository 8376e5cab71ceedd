securities: {}
