"""The methods of valuation, written plainly. They are told what each payment was for, so they infer nothing."""
