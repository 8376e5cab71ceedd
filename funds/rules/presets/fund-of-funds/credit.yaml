credit: {}
