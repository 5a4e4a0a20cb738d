bodyfat ~ dnorm(mu, sqrt(sigma2))
mu <- b0 +
  b_age * age +
  b_weight * weight +
  b_height * height +
  b_neck * neck +
  b_chest * chest +
  b_abdomen * abdomen +
  b_hip * hip +
  b_thigh * thigh +
  b_knee * knee +
  b_ankle * ankle +
  b_biceps * biceps +
  b_forearm * forearm +
  b_wrist * wrist
b0 ~ dflat()
b_age ~ dflat()
b_weight ~ dflat()
b_height ~ dflat()
b_neck ~ dflat()
b_chest ~ dflat()
b_abdomen ~ dflat()
b_hip ~ dflat()
b_thigh ~ dflat()
b_knee ~ dflat()
b_ankle ~ dflat()
b_biceps ~ dflat()
b_forearm ~ dflat()
b_wrist ~ dflat()
sigma2 ~ dflat(0)
target += -log(sigma2)
