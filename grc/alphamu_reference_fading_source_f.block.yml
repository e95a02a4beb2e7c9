# Generated from the tables of parameters and profiles: python3 -m grc.generate
id: alphamu_reference_fading_source_f
label: Alpha-Mu Fading Envelope Source (NumPy)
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
- id: shadow_db
  label: Shadowing (dB)
  category: Movement
  dtype: real
  default: '0.0'
  hide: ${ 'part' if shadow_db == 0.0 else 'none' }
- id: shadow_periods
  label: Shadowing Length (periods)
  category: Movement
  dtype: real
  default: '250.0'
  hide: ${ 'part' if shadow_periods == 250.0 else 'none' }
- id: track_source
  label: Track Source
  dtype: enum
  options:
  - file
  - expression
  option_labels:
  - A file
  - A Python expression
  hide: part
  category: Movement
- id: track
  label: Track
  category: Movement
  dtype: ${ 'file_open' if track_source == 'file' else 'raw' }
  default: ''
  hide: ${ 'part' if track in (None, '', 'None') else 'none' }
outputs:
- domain: stream
  dtype: float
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
- ${ 'Shadowing must be from 0 to 20.' and (0 <= shadow_db <= 20) }
- ${ 'Shadowing Length must be from 1 to 1e+09.' and (1 <= shadow_periods <= 1000000000.0) }
- ${ 'Method must be one of rank, inverse, classical, exact.' and (method in ['rank', 'inverse', 'classical', 'exact']) }
- ${ 'Phase must be one of uniform, none, rayleigh.' and (phase in ['uniform', 'none', 'rayleigh']) }
- ${ 'Mixture must be one of stream, once.' and (mixture in ['stream', 'once']) }
- ${ 'Spectrum must be one of jakes, flat, gaussian.' and (spectrum in ['jakes', 'flat', 'gaussian']) }
templates:
  imports: from gnuradio.alphamu import reference as alphamu_reference
  make: |-
    alphamu_reference.fading_source_f(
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
        shadow_db=${shadow_db},
        shadow_periods=${shadow_periods},
    % if track not in ('', repr(''), repr('None')):
        track=(${track}) or None,
    % endif
    )
  callbacks:
  - set_alpha(${alpha})
  - set_mu(${mu})
  - set_r_hat(${ r_hat or None })
  - set_kappa(${kappa})
  - set_gain_db(${gain_db})
  - set_shadow_db(${shadow_db})
  - |
    % if track and not (isinstance(track(), str) and track == repr(track())):
    self.${id}.set_track((${track}) or None)\
    % endif
  - |-
    update(**{\
    'doppler': ${doppler}, \
    'samp_rate': ${samp_rate}, \
    % if freq_offset.strip('[]') != '0.0':
    'freq_offset': ${freq_offset}, \
    % endif
    })
documentation: |-
  This block puts out the envelope of a fading channel, which is the magnitude of its complex gain. The values are amplitudes, not decibels.

  This is the slow NumPy version of the block, which is meant to be read and compared with. It has the same statistics as the usual block, but gives other samples for the same seed.

  Three numbers shape the fading: Alpha, Mu and Kappa. For Rayleigh fading, set Alpha to 2, Mu to 1 and Kappa to 0. For Rice fading, raise Kappa. For Nakagami-m fading, set Alpha to 2 and Mu to m. For Weibull fading, set Mu to 1. Fades get deeper as Alpha times Mu falls.

  GRC marks a value that is outside its own range. If values do not suit one another, the flowgraph stops as it starts, with a message that names them.

  Fields on the General tab:

  Alpha: The nonlinearity of the medium; alpha = 2 with mu = 1 is Rayleigh fading. It may be from 0.1 to 50.

  Mu: The number of clusters of reflected waves, which need not be whole; more make deep fades rarer. It may be from 0.05 to 200.

  Max Doppler (Hz): The maximum Doppler shift; at 0 the gain is one random constant. It may be from 0 to 0.5 times samp_rate.

  Sample Rate (Hz): The sample rate; at 1, frequencies are in cycles per sample and delays are in samples. It may be from 1e-12 to 1e+15.

  Seed: The seed of the fading, the shadowing and the noise, so give each independent channel its own; None draws one. It may be from 0 to 2**64 - 1.

  Method: How the fading is made; every method has the exact distribution, and 'exact' also has the true rate of deep fades. The method classical needs a Mu that is a multiple of 0.5. The method exact needs a Mu of 0.5, or of 0.57 or more.

  Kappa: The power of the line of sight over that of the reflections, which is Rice's K at alpha = 2 and mu = 1; at inf the gain does not fade. It may be from 0 to 1000, or inf. Type infinity as float('inf').

  Gain (dB): A constant gain; a negative value is a path loss. It may be from -300 to 300.

  Fields on the Advanced tab:

  r_hat: The level of the envelope R, as the alpha-th root of the mean of R to the power alpha; None holds the mean power at 1. It may be from 1e-24 to 1e+24.

  Phase: How the phase moves: 'uniform' steadies as mu rises, 'rayleigh' moves as fast as in Rayleigh fading, and 'none' gives a real gain.

  Mixture: Whether the methods 'rank' and 'inverse' choose between the two multiples of 0.5 around mu again and again ('stream'), or once for each seed ('once').

  Window (periods): The length of the blocks in which the method 'rank' works, in Doppler periods. It may be from 16 to 65536.

  Spectrum: The shape of the Doppler spectrum; for 'gaussian', doppler is twice the standard deviation.

  LOS Doppler: The Doppler shift of the line of sight, as a fraction of doppler. It may be from -1 to 1.

  Frequency Offset (Hz): A frequency shift of the whole path, line of sight and reflections alike. It may be from -0.5 to 0.5 times samp_rate.

  Fields on the Movement tab:

  Shadowing (dB): The standard deviation of the log-normal shadowing that all paths and links share. It may be from 0 to 20.

  Shadowing Length (periods): The number of wavelengths travelled, or Doppler periods, after which the shadowing's correlation has fallen to 1/e. It may be from 1 to 1e+09.

  Track: A table of how gain, delay, frequency and phase change in time, or the name of its file. Leave it blank for no track. The section on moving channels, below, says more.

  Moving channels:

  A track is a table of how the channel changes in time, as it does on a drive or during a satellite's pass. Choose its CSV or .npz file in the Track field; the command 'gr-alphamu track' writes ready-made ones. Or set Track Source to a Python expression, and type one such as alphamu.tracks.clock_offset(20, 2.4e9, 60).

  This block cannot delay a signal, so it refuses a track with a delay column.

  Changing the channel while it runs:

  These fields follow their variables, so a slider can drive them: Alpha, Mu, Max Doppler, Sample Rate, r_hat, Kappa, Frequency Offset, Gain, Shadowing and Track. A new track starts at its own time 0.
file_format: 1
