# Generated from the tables of parameters and profiles: python3 -m grc.generate
id: alphamu_reference_fading_channel_cc
label: Alpha-Mu Fading Channel (NumPy)
category: '[Alpha-Mu]/Slow NumPy Version'
flags:
- python
parameters:
- id: alpha
  label: Alpha
  dtype: real
  default: '2.4'
  hide: none
- id: mu
  label: Mu
  dtype: real
  default: '1.3'
  hide: none
- id: doppler
  label: Max Doppler (Hz)
  dtype: real
  default: '70.0'
  hide: none
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
  hide: none
- id: r_hat
  label: r_hat
  category: Advanced
  dtype: raw
  default: None
  hide: ${ 'part' if r_hat is None else 'none' }
- id: seed
  label: Seed
  dtype: raw
  default: '0'
  hide: none
- id: method
  label: Method
  dtype: string
  default: rank
  options:
  - rank
  - inverse
  - classical
  - exact
  option_labels:
  - rank
  - inverse
  - classical
  - exact
  hide: ${ 'part' if method == 'rank' else 'none' }
- id: phase
  label: Phase
  category: Advanced
  dtype: string
  default: uniform
  options:
  - uniform
  - none
  - rayleigh
  option_labels:
  - uniform
  - none
  - rayleigh
  hide: ${ 'part' if phase == 'uniform' else 'none' }
- id: mixture
  label: Mixture
  category: Advanced
  dtype: string
  default: stream
  options:
  - stream
  - once
  option_labels:
  - stream
  - once
  hide: ${ 'part' if mixture == 'stream' else 'none' }
- id: window
  label: Window (periods)
  category: Advanced
  dtype: int
  default: '2048'
  hide: ${ 'part' if window == 2048 else 'none' }
- id: spectrum
  label: Spectrum
  category: Advanced
  dtype: string
  default: jakes
  options:
  - jakes
  - flat
  - gaussian
  option_labels:
  - jakes
  - flat
  - gaussian
  hide: ${ 'part' if spectrum == 'jakes' else 'none' }
- id: kappa
  label: Kappa
  dtype: real
  default: '0.0'
  hide: ${ 'part' if kappa == 0.0 else 'none' }
- id: los_doppler
  label: LOS Doppler
  category: Advanced
  dtype: real
  default: '0.0'
  hide: ${ 'part' if los_doppler == 0.0 else 'none' }
- id: freq_offset
  label: Frequency Offset (Hz)
  category: Advanced
  dtype: real
  default: '0.0'
  hide: ${ 'part' if freq_offset == 0.0 else 'none' }
- id: gain_db
  label: Gain (dB)
  dtype: real
  default: '0.0'
  hide: ${ 'part' if gain_db == 0.0 else 'none' }
- id: noise_db
  label: Noise Power (dB)
  dtype: raw
  default: None
  hide: ${ 'part' if noise_db is None else 'none' }
inputs:
- domain: stream
  dtype: complex
outputs:
- domain: stream
  dtype: complex
- domain: stream
  dtype: complex
  label: gain
  optional: true
asserts:
- ${ 'Alpha must be from 0.1 to 50.' and (0.1 <= alpha <= 50) }
- ${ 'Mu must be from 0.05 to 200.' and (0.05 <= mu <= 200) }
- ${ 'Max Doppler must be from 0 to 0.5 times samp_rate.' and (0 * samp_rate <= doppler <= 0.5 * samp_rate) }
- ${ 'Sample Rate must be from 1e-12 to 1e+15.' and (1e-12 <= samp_rate <= 1000000000000000.0) }
- ${ 'r_hat must be from 1e-24 to 1e+24.' and (r_hat is None or 1e-24 <= r_hat <= 1e+24) }
- ${ 'Seed must be a whole number from 0 to 2**64 - 1.' and (seed is None or 0 <= seed <= 18446744073709551615 and seed % 1 == 0) }
- ${ 'Window must be a whole number from 16 to 65536.' and (16 <= window <= 65536 and window % 1 == 0) }
- ${ 'Kappa must be from 0 to 1000, or inf.' and (0 <= kappa <= 1000 or kappa == float('inf')) }
- ${ 'LOS Doppler must be from -1 to 1.' and (-1 <= los_doppler <= 1) }
- ${ 'Frequency Offset must be from -0.5 to 0.5 times samp_rate.' and (-0.5 * samp_rate <= freq_offset <= 0.5 * samp_rate) }
- ${ 'Gain must be from -300 to 300.' and (-300 <= gain_db <= 300) }
- ${ 'Noise Power must be from -300 to 300.' and (noise_db is None or -300 <= noise_db <= 300) }
- ${ 'Method must be one of rank, inverse, classical, exact.' and (method in ['rank', 'inverse', 'classical', 'exact']) }
- ${ 'Phase must be one of uniform, none, rayleigh.' and (phase in ['uniform', 'none', 'rayleigh']) }
- ${ 'Mixture must be one of stream, once.' and (mixture in ['stream', 'once']) }
- ${ 'Spectrum must be one of jakes, flat, gaussian.' and (spectrum in ['jakes', 'flat', 'gaussian']) }
templates:
  imports: from gnuradio.alphamu import reference as alphamu_reference
  make: |-
    alphamu_reference.fading_channel_cc(
        alpha=${alpha},
        mu=${mu},
        doppler=${doppler},
        samp_rate=${samp_rate},
        r_hat=${ r_hat or None },
        seed=${ seed or None },
        method=${method},
        phase=${phase},
        mixture=${mixture},
        window=${window},
        spectrum=${spectrum},
        kappa=${kappa},
        los_doppler=${los_doppler},
        freq_offset=${freq_offset},
        gain_db=${gain_db},
        noise_db=${ noise_db or None },
    )
  callbacks:
  - set_alpha(${alpha})
  - set_mu(${mu})
  - set_r_hat(${ r_hat or None })
  - set_kappa(${kappa})
  - set_gain_db(${gain_db})
  - set_noise_db(${ noise_db or None })
  - |-
    update(**{\
    'doppler': ${doppler}, \
    'samp_rate': ${samp_rate}, \
    % if freq_offset.strip('[]') != '0.0':
    'freq_offset': ${freq_offset}, \
    % endif
    })
documentation: |-
  Flat alpha-mu fading: multiplies each sample by a complex gain. There is no delay, and tags stay on their samples. The optional gain output serves an ideal equaliser.
  This is the slow NumPy version, written to be read and compared with. It gives other gains than the C++ block for the same seed.

  General tab:
  Alpha, 0.1 to 50: Nonlinearity of the medium; (alpha, mu) = (2, 1) is Rayleigh fading.
  Mu, 0.05 to 200: Number of multipath clusters, any real value. Fades get deeper as alpha times mu falls. Nakagami-m is (2, m), Weibull (alpha, 1).
  Max Doppler (Hz), 0 to 0.5 times samp_rate: Maximum Doppler shift; 0 gives one random constant.
  Sample Rate (Hz), 1e-12 to 1e+15: Sample rate; at 1, frequencies are per sample and delays in samples.
  Seed, 0 to 2**64 - 1: The same seed repeats the same fading; None draws one. Give each block its own, or they fade together.
  Method: How the fading is made; 'exact' also has the true rate of deep fades. classical needs a mu that is a multiple of 0.5, and exact a mu of 0.5 or of 0.57 or more.
  Kappa, 0 to 1000, or inf: Line-of-sight over scattered power: Rice's K at (2, 1); inf does not fade. Type that as float('inf').
  Gain (dB), -300 to 300: Scales the gain, as path loss does.
  Noise Power (dB), -300 to 300: Power of the white noise at each output, against 1; None adds none.

  Advanced tab:
  r_hat, 1e-24 to 1e+24: The alpha-root mean of the envelope; None holds the mean power at 1.
  Phase: 'uniform' steadies as mu rises, 'rayleigh' does not, and 'none' gives a real gain.
  Mixture: Whether the half-integer reference process is redrawn as it runs, or once per seed.
  Window (periods), 16 to 65536: Length of a rank-matching block.
  Spectrum: Doppler spectrum; for 'gaussian', doppler is 2 sigma.
  LOS Doppler, -1 to 1: The line of sight's shift, as a fraction of doppler.
  Frequency Offset (Hz), -0.5 to 0.5 times samp_rate: Shifts the whole path in frequency.

  While it runs:
  Alpha, Mu, Max Doppler, Sample Rate, r_hat, Kappa, Frequency Offset, Gain, Noise Power follow their variables.
  A gain output cannot be connected under lock(): connect it before the start.
file_format: 1
