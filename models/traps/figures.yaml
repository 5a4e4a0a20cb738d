figures:
  clean-slope: { run: outlier, measure: mean, of: a, within: 0.05 }
  outlier-slope: { run: outlier/far, measure: mean, of: a, within: 0.08 }
  student-slope:
    {
      run: outlier/far,
      patch: { model: ../regression/student.R },
      measure: mean,
      of: a,
      within: 0.06,
    }
  flat-sd: { run: precision/sd, measure: mean, of: sigma, within: 0.07 }
  flat-precision: { run: precision, measure: mean, of: sigma, within: 0.05 }
  slip: { run: precision/slip, measure: mean, of: sigma, within: 0.07 }

claims:
  - says: Nothing warns you
    run: precision/slip
    holds: [{ measure: warnings, max: 0 }]
  - says: until the two fits agree
    run: outlier/far
    patch:
      model: |
        y ~ dstudent(1000, a * x + b, sigma)
        a ~ dnorm(0, 50)
        b ~ dnorm(0, 50)
        sigma ~ dflat(0)
    holds: [{ measure: mean, of: a, min: 3.8, max: 4 }]
