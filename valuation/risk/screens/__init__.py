"""The screens of credit facts, appraisals and decisions."""
