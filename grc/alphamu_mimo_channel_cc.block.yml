# Generated from the tables of parameters and profiles: python3 -m grc.generate
id: alphamu_mimo_channel_cc
label: Alpha-Mu MIMO Fading Channel
category: '[Alpha-Mu]'
flags:
- python
- cpp
parameters:
- id: alpha
  label: Alpha
  dtype: real_vector
  default: '2.4'
  hide: none
- id: mu
  label: Mu
  dtype: real_vector
  default: '1.3'
  hide: none
- id: doppler
  label: Max Doppler (Hz)
  dtype: raw
  default: '70.0'
  hide: none
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
  hide: none
- id: profile
  label: Profile
  dtype: string
  default: flat
  options:
  - flat
  - EPA
  - EVA
  - ETU
  - TDLA30
  - TDLB100
  - TDLC300
  - TDL-A
  - TDL-B
  - TDL-C
  - TDL-D
  - TDL-E
  - TDLD30
  - TDLC60
  - NTN-TDL-A
  - NTN-TDL-B
  - NTN-TDL-C
  - NTN-TDL-D
  - ITU-PedA
  - ITU-PedB
  - ITU-VehA
  - ITU-VehB
  - GSM-TU6
  - GSM-HT6
  - GSM-RA6
  - HF-LowQuiet
  - HF-LowModerate
  - HF-LowDisturbed
  - HF-MidQuiet
  - HF-MidModerate
  - HF-MidDisturbed
  - HF-MidDisturbedNVIS
  - HF-HighQuiet
  - HF-HighModerate
  - HF-HighDisturbed
  - CCIR520-Good
  - CCIR520-Moderate
  - CCIR520-Poor
  - custom
  hide: none
- id: delays
  label: Delays (s)
  dtype: real_vector
  default: '[0, 1e-6]'
  hide: ${ 'none' if profile.lower() == 'custom' else 'all' }
- id: powers_db
  label: Powers (dB)
  dtype: real_vector
  default: '[0, -3]'
  hide: ${ 'none' if profile.lower() == 'custom' else 'all' }
- id: normalize
  label: Normalize Powers
  category: Advanced
  dtype: bool
  default: 'True'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: ${ 'part' if normalize == True else 'none' }
- id: delay_spread
  label: Delay Spread (s)
  dtype: raw
  default: None
  hide: ${ 'part' if delay_spread is None else 'none' }
- id: n_tx
  label: Transmit Antennas
  dtype: int
  default: '2'
  hide: ${ 'part' if n_tx == 2 else 'none' }
- id: n_rx
  label: Receive Antennas
  dtype: int
  default: '2'
  hide: ${ 'part' if n_rx == 2 else 'none' }
- id: correlation
  label: Correlation
  dtype: raw
  default: '''low'''
  options:
  - '''low'''
  - '''medium'''
  - '''medium-a'''
  - '''high'''
  option_labels:
  - low
  - medium
  - medium-a
  - high
  hide: ${ 'part' if str(correlation) == 'low' else 'none' }
- id: tx_correlation
  label: Transmit Correlation
  category: Advanced
  dtype: raw
  default: None
  hide: ${ 'part' if tx_correlation is None else 'none' }
- id: rx_correlation
  label: Receive Correlation
  category: Advanced
  dtype: raw
  default: None
  hide: ${ 'part' if rx_correlation is None else 'none' }
- id: threads
  label: Threads
  category: Advanced
  dtype: int
  default: '1'
  hide: ${ 'part' if threads == 1 else 'none' }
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
  - Jakes
  - flat
  - gaussian
  option_labels:
  - the profile's own
  - jakes
  - flat
  - gaussian
  hide: ${ 'part' if spectrum == 'jakes' else 'none' }
- id: kappa
  label: Kappa
  dtype: raw
  default: None
  hide: ${ 'part' if kappa is None else 'none' }
- id: los_doppler
  label: LOS Doppler
  category: Advanced
  dtype: raw
  default: None
  hide: ${ 'part' if los_doppler is None else 'none' }
- id: freq_offset
  label: Frequency Offset (Hz)
  category: Advanced
  dtype: real_vector
  default: '0.0'
  hide: ${ 'part' if str(freq_offset) in ('[0]', '[0.0]') else 'none' }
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
- id: move_tags
  label: Move Tags
  dtype: bool
  default: 'True'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: ${ 'part' if move_tags == True else 'none' }
- id: follow_time
  label: Follow Time Tags
  category: Advanced
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
  hide: ${ 'part' if follow_time == False else 'none' }
- id: gain_outputs
  label: Gain Outputs
  dtype: int
  default: '0'
  hide: part
- id: flat_warning
  label: Warning
  dtype: enum
  options:
  - flat
  option_labels:
  - flat at this samp_rate. Is it in Hz?
  hide: '${ ''none'' if isinstance(samp_rate, (int, float)) and isinstance(delay_spread, (int, float, type(None))) and 0 < {''EPA'': 4.1e-07, ''EVA'': 2.51e-06, ''ETU'': 5e-06, ''TDLA30'': 2.9e-07, ''TDLB100'': 4.8e-07, ''TDLC300'': 2.595e-06, ''TDL-A'': 9.6586, ''TDL-B'': 4.7834, ''TDL-C'': 8.6523, ''TDL-D'': 12.525, ''TDL-E'': 20.6519, ''TDLD30'': 3.75e-07, ''TDLC60'': 5.2e-07, ''NTN-TDL-A'': 2.8416, ''NTN-TDL-B'': 5.7392, ''NTN-TDL-C'': 14.8124, ''NTN-TDL-D'': 7.334, ''ITU-PEDA'': 4.1e-07, ''ITU-PEDB'': 3.7e-06, ''ITU-VEHA'': 2.51e-06, ''ITU-VEHB'': 2e-05, ''GSM-TU6'': 5e-06, ''GSM-HT6'': 1.72e-05, ''GSM-RA6'': 5e-07, ''HF-LOWQUIET'': 0.0005, ''HF-LOWMODERATE'': 0.002, ''HF-LOWDISTURBED'': 0.006, ''HF-MIDQUIET'': 0.0005, ''HF-MIDMODERATE'': 0.001, ''HF-MIDDISTURBED'': 0.002, ''HF-MIDDISTURBEDNVIS'': 0.007, ''HF-HIGHQUIET'': 0.001, ''HF-HIGHMODERATE'': 0.003, ''HF-HIGHDISTURBED'': 0.007, ''CCIR520-GOOD'': 0.0005, ''CCIR520-MODERATE'': 0.001, ''CCIR520-POOR'': 0.002}.get(profile.upper(), 0) * (delay_spread or 1) * samp_rate < 0.01 else ''all'' }'
inputs:
- domain: stream
  dtype: complex
  multiplicity: ${ min(n_tx, 8) }
- domain: message
  id: cmd
  optional: true
outputs:
- domain: stream
  dtype: complex
  multiplicity: ${ min(n_rx, 8) }
- domain: stream
  dtype: complex
  multiplicity: ${ min(gain_outputs, 512) }
  label: gain
  hide: ${ not gain_outputs }
asserts:
- ${ 'Alpha must be from 0.1 to 50.' and (all(0.1 <= x <= 50 for x in alpha)) }
- ${ 'Mu must be from 0.05 to 200.' and (all(0.05 <= x <= 200 for x in mu)) }
- ${ 'Max Doppler must be from 0 to 0.5 times samp_rate.' and (doppler is None or 0 * samp_rate <= doppler <= 0.5 * samp_rate) }
- ${ 'Sample Rate must be from 1e-12 to 1e+15.' and (1e-12 <= samp_rate <= 1000000000000000.0) }
- ${ 'Powers must be from -200 to 60.' and (profile.lower() != 'custom' or all(-200 <= x <= 60 for x in powers_db)) }
- ${ 'Delay Spread must be from 1e-12 to 1e+06.' and (delay_spread is None or 1e-12 <= delay_spread <= 1000000.0) }
- ${ 'Transmit Antennas must be a whole number from 1 to 8.' and (1 <= n_tx <= 8 and n_tx % 1 == 0) }
- ${ 'Receive Antennas must be a whole number from 1 to 8.' and (1 <= n_rx <= 8 and n_rx % 1 == 0) }
- ${ 'Threads must be a whole number from 1 to 64.' and (1 <= threads <= 64 and threads % 1 == 0) }
- ${ 'r_hat must be from 1e-24 to 1e+24.' and (r_hat is None or 1e-24 <= r_hat <= 1e+24) }
- ${ 'Seed must be a whole number from 0 to 2**64 - 1.' and (seed is None or 0 <= seed <= 18446744073709551615 and seed % 1 == 0) }
- ${ 'Window must be a whole number from 16 to 65536.' and (16 <= window <= 65536 and window % 1 == 0) }
- ${ 'Kappa must be from 0 to 1000, or inf.' and (kappa is None or all(0 <= x <= 1000 or x == float('inf') for x in __import__('numpy').ravel(kappa))) }
- ${ 'LOS Doppler must be from -1 to 1.' and (los_doppler is None or all(-1 <= x <= 1 for x in __import__('numpy').ravel(los_doppler))) }
- ${ 'Frequency Offset must be from -0.5 to 0.5 times samp_rate.' and (all(-0.5 * samp_rate <= x <= 0.5 * samp_rate for x in freq_offset)) }
- ${ 'Gain must be from -300 to 300.' and (-300 <= gain_db <= 300) }
- ${ 'Noise Power must be from -300 to 300.' and (noise_db is None or -300 <= noise_db <= 300) }
- ${ 'Correlation must be one of low, medium, medium-a, high, or a matrix.' and (not isinstance(correlation, str) or correlation in ['low', 'medium', 'medium-a', 'high']) }
- ${ 'Method must be one of rank, inverse, classical, exact.' and (method in ['rank', 'inverse', 'classical', 'exact']) }
- ${ 'Phase must be one of uniform, none, rayleigh.' and (phase in ['uniform', 'none', 'rayleigh']) }
- ${ 'Mixture must be one of stream, once.' and (mixture in ['stream', 'once']) }
- ${ 'Spectrum must be one of jakes, flat, gaussian.' and (spectrum in ['jakes', 'Jakes', 'flat', 'gaussian']) }
- ${ 'Profile must be one from its list.' and (profile.lower() in ['flat', 'epa', 'eva', 'etu', 'tdla30', 'tdlb100', 'tdlc300', 'tdl-a', 'tdl-b', 'tdl-c', 'tdl-d', 'tdl-e', 'tdld30', 'tdlc60', 'ntn-tdl-a', 'ntn-tdl-b', 'ntn-tdl-c', 'ntn-tdl-d', 'itu-peda', 'itu-pedb', 'itu-veha', 'itu-vehb', 'gsm-tu6', 'gsm-ht6', 'gsm-ra6', 'hf-lowquiet', 'hf-lowmoderate', 'hf-lowdisturbed', 'hf-midquiet', 'hf-midmoderate', 'hf-middisturbed', 'hf-middisturbednvis', 'hf-highquiet', 'hf-highmoderate', 'hf-highdisturbed', 'ccir520-good', 'ccir520-moderate', 'ccir520-poor', 'custom']) }
- ${ 'Delays must list from 1 to 128 paths.' and (profile.lower() != 'custom' or 1 <= len(delays) <= 128) }
- ${ 'Gain Outputs must be from 0 to 512.' and (0 <= gain_outputs <= 512) }
templates:
  imports: from gnuradio import alphamu
  make: |-
    alphamu.mimo_channel_cc(
        alpha=(${alpha}),
        mu=(${mu}),
        doppler=${ doppler or None },
        samp_rate=${samp_rate},
    % if not profile().lower() == 'custom':
        profile=None if (${profile}).lower() == 'flat' else (${profile}),
    % endif
    % if profile().lower() == 'custom':
        delays=(${delays}),
    % endif
    % if profile().lower() == 'custom':
        powers_db=(${powers_db}),
    % endif
        normalize=${normalize},
        delay_spread=${ delay_spread or None },
        n_tx=${n_tx},
        n_rx=${n_rx},
        correlation=(${correlation}),
        tx_correlation=(${ tx_correlation or None }),
        rx_correlation=(${ rx_correlation or None }),
        threads=${threads},
        r_hat=${ r_hat or None },
        seed=${ seed or None },
        method=${method},
        phase=${phase},
        mixture=${mixture},
        window=${window},
    % if spectrum != repr('jakes'):
        spectrum=(${spectrum}).lower(),
    % endif
        kappa=(${ kappa or None }),
        los_doppler=(${ los_doppler or None }),
        freq_offset=(${freq_offset}),
        gain_db=${gain_db},
        noise_db=${ noise_db or None },
        move_tags=${move_tags},
        follow_time=${follow_time},
    )
  callbacks:
  - set_alpha((${alpha}))
  - set_mu((${mu}))
  - |
    % if profile().lower() == 'custom':
    set_powers_db((${powers_db}))\
    % endif
  - set_r_hat(${ r_hat or None })
  - set_kappa((${ kappa or None }))
  - set_gain_db(${gain_db})
  - set_noise_db(${ noise_db or None })
  - |-
    update(**{\
    % if doppler() is not None:
    'doppler': ${ doppler or None }, \
    % endif
    'samp_rate': ${samp_rate}, \
    % if freq_offset.strip('[]') != '0.0':
    'freq_offset': (${freq_offset}), \
    % endif
    })
cpp_templates:
  includes:
  - '#include <gnuradio/alphamu/mimo_channel_cc.h>'
  - '#include <cmath>'
  declarations: alphamu::mimo_channel_cc::sptr ${id};
  make: |-
    {
        alphamu::options alphamu_options;
    % if r_hat() is not None:
        alphamu_options.r_hat = ${ 'std::nullopt' if r_hat() is None else r_hat };
    % endif
        alphamu_options.seed = ${ 'std::nullopt' if seed() is None else seed };
        alphamu_options.method = ${ '"%s"' % method().lower() };
        alphamu_options.phase = ${ '"%s"' % phase().lower() };
        alphamu_options.mixture = ${ '"%s"' % mixture().lower() };
        alphamu_options.window = ${ window };
    % if spectrum != repr('jakes'):
        alphamu_options.spectrum = ${ '"%s"' % spectrum().lower() };
    % endif
    % if kappa() is not None:
        alphamu_options.kappa = ${ 'std::nullopt' if kappa() is None else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in kappa()) if hasattr(kappa(), '__len__') else 'INFINITY' if str(kappa()) == 'inf' else kappa };
    % endif
    % if los_doppler() is not None:
        alphamu_options.los_doppler = ${ 'std::nullopt' if los_doppler() is None else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in los_doppler()) if hasattr(los_doppler(), '__len__') else los_doppler };
    % endif
        alphamu_options.freq_offset = ${ str(freq_offset)[1:-1] if len(freq_offset()) == 1 and freq_offset.startswith('[') else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in freq_offset()) };
        alphamu_options.gain_db = ${ gain_db };
    % if noise_db() is not None:
        alphamu_options.noise_db = ${ 'std::nullopt' if noise_db() is None else noise_db };
    % endif
        alphamu_options.move_tags = ${ str(move_tags()).lower() };
        alphamu_options.follow_time = ${ str(follow_time()).lower() };
        alphamu::delay_profile alphamu_profile;
    % if profile().lower() == 'custom':
        alphamu_profile = { ${ '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in delays()) }, ${ '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in powers_db()) }, ${ str(normalize()).lower() } };
    % endif
    % if profile().lower() not in ('flat', 'custom'):
        alphamu_profile = alphamu::named_profile("${profile()}", ${ str(normalize()).lower() }, ${ 'std::nullopt' if delay_spread() is None else delay_spread });
    % endif
        alphamu::antennas alphamu_antennas;
        alphamu_antennas.n_tx = ${ n_tx };
        alphamu_antennas.n_rx = ${ n_rx };
        alphamu_antennas.correlation = ${ '"%s"' % correlation() if isinstance(correlation(), str) else 'alphamu::matrix{ %s }' % ', '.join('{ %s }' % ', '.join('{ %r, %r }' % (z.real, z.imag) for z in map(complex, row)) for row in correlation()) if hasattr(correlation(), '__len__') else float(correlation()) };
    % if tx_correlation() is not None:
        alphamu_antennas.tx_correlation = ${ 'std::nullopt' if tx_correlation() is None else '"%s"' % tx_correlation() if isinstance(tx_correlation(), str) else 'alphamu::matrix{ %s }' % ', '.join('{ %s }' % ', '.join('{ %r, %r }' % (z.real, z.imag) for z in map(complex, row)) for row in tx_correlation()) if hasattr(tx_correlation(), '__len__') else float(tx_correlation()) };
    % endif
    % if rx_correlation() is not None:
        alphamu_antennas.rx_correlation = ${ 'std::nullopt' if rx_correlation() is None else '"%s"' % rx_correlation() if isinstance(rx_correlation(), str) else 'alphamu::matrix{ %s }' % ', '.join('{ %s }' % ', '.join('{ %r, %r }' % (z.real, z.imag) for z in map(complex, row)) for row in rx_correlation()) if hasattr(rx_correlation(), '__len__') else float(rx_correlation()) };
    % endif
        alphamu_antennas.threads = ${ threads };
        this->${id} = alphamu::mimo_channel_cc::make(
            ${ str(alpha)[1:-1] if len(alpha()) == 1 and alpha.startswith('[') else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in alpha()) },
            ${ str(mu)[1:-1] if len(mu()) == 1 and mu.startswith('[') else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in mu()) },
            ${ 'alphamu::profile_doppler(alphamu_profile)' if doppler() is None else doppler },
            ${ samp_rate },
            alphamu_profile,
            alphamu_antennas,
            alphamu_options);
    }
  callbacks:
  - set_alpha(${ str(alpha)[1:-1] if len(alpha()) == 1 and alpha.startswith('[') else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in alpha()) })
  - set_mu(${ str(mu)[1:-1] if len(mu()) == 1 and mu.startswith('[') else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in mu()) })
  - set_r_hat(${ 'std::nullopt' if r_hat() is None else r_hat })
  - set_kappa(${ 'std::nullopt' if kappa() is None else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in kappa()) if hasattr(kappa(), '__len__') else 'INFINITY' if str(kappa()) == 'inf' else kappa })
  - set_gain_db(${ gain_db })
  - set_noise_db(${ 'std::nullopt' if noise_db() is None else noise_db })
  - |-
    update([&] { alphamu::selective_changes alphamu_new; \
    % if doppler() is not None:
    alphamu_new.doppler = ${ 'alphamu::profile_doppler(alphamu_profile)' if doppler() is None else doppler }; \
    % endif
    alphamu_new.samp_rate = ${ samp_rate }; \
    % if freq_offset.strip('[]') != '0.0':
    alphamu_new.freq_offset = ${ str(freq_offset)[1:-1] if len(freq_offset()) == 1 and freq_offset.startswith('[') else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in freq_offset()) }; \
    % endif
    return alphamu_new; }())
  packages:
  - gnuradio-alphamu
  link:
  - gnuradio::gnuradio-alphamu
documentation: |-
  Alpha-mu fading from each transmit to each receive antenna, with correlated links of unit mean power. With a profile other than flat, the signal comes out latency() samples late. Tags go from each input to the output of the same number.

  General tab:
  Alpha, 0.1 to 50: Nonlinearity of the medium; (alpha, mu) = (2, 1) is Rayleigh fading.
  Mu, 0.05 to 200: Number of multipath clusters, any real value. Fades get deeper as alpha times mu falls. Nakagami-m is (2, m), Weibull (alpha, 1).
  Max Doppler (Hz), 0 to 0.5 times samp_rate: Maximum Doppler shift; 0 gives one random constant.
  Sample Rate (Hz), 1e-12 to 1e+15: Sample rate; at 1, frequencies are per sample and delays in samples.
  Profile: A named delay profile, in place of delays and powers_db. Choose custom to give those.
  Delays (s): Each path's delay, up to 65536 samples. 310 ns is 310e-9. At most 128 paths.
  Powers (dB), -200 to 60: Each path's mean power.
  Delay Spread (s), 1e-12 to 1e+06: RMS delay spread, for the profiles that scale with it.
  Transmit Antennas, 1 to 8: Number of transmit antennas.
  Receive Antennas, 1 to 8: Number of receive antennas.
  Correlation: 3GPP's downlink correlation, or the links' matrix with the receive index fastest.
  Seed, 0 to 2**64 - 1: The same seed repeats the same fading; None draws one. Give each block its own, or they fade together.
  Method: How the fading is made; 'exact' also has the true rate of deep fades. classical needs a mu that is a multiple of 0.5, and exact a mu of 0.5 or of 0.57 or more.
  Kappa, 0 to 1000, or inf: Line-of-sight over scattered power: Rice's K at (2, 1); inf does not fade. Type that as float('inf').
  Gain (dB), -300 to 300: Scales the gain, as path loss does.
  Noise Power (dB), -300 to 300: Power of the white noise at each output, against 1; None adds none.
  Move Tags: Whether tags move with the signal's latency; False suits length tags and bursts.

  Advanced tab:
  Normalize Powers: Whether the paths' powers are scaled to add up to 1.
  Transmit Correlation: The transmitter's correlation instead: 3GPP's one number, or a matrix.
  Receive Correlation: The receiver's correlation instead: 3GPP's one number, or a matrix.
  Threads, 1 to 64: Threads that share the work; the output does not depend on it.
  r_hat, 1e-24 to 1e+24: The alpha-root mean of the envelope; None holds the mean power at 1.
  Phase: 'uniform' steadies as mu rises, 'rayleigh' does not, and 'none' gives a real gain.
  Mixture: Whether the half-integer reference process is redrawn as it runs, or once per seed.
  Window (periods), 16 to 65536: Length of a rank-matching block.
  Spectrum: Doppler spectrum; for 'gaussian', doppler is 2 sigma.
  LOS Doppler, -1 to 1: The line of sight's shift, as a fraction of doppler.
  Frequency Offset (Hz), -0.5 to 0.5 times samp_rate: Shifts the whole path in frequency.
  Follow Time Tags: Whether the fading's clock follows rx_time and tx_time tags.

  Paths:
  These take a list with one value for each path: Alpha, Mu, Delays, Powers, Kappa, LOS Doppler, Frequency Offset. A single Kappa is the first path's; None there and in LOS Doppler is the profile's own. Max Doppler may be None with an HF profile, to take its spread and its Gaussian spectrum.
  Gain Outputs: how many gains to put out, in order of receiver, then transmitter, then path.
  Paths in each profile: EPA 7, EVA 9, ETU 9, TDLA30 12, TDLB100 12, TDLC300 12, TDL-A 23, TDL-B 23, TDL-C 24, TDL-D 13, TDL-E 14, TDLD30 10, TDLC60 12, NTN-TDL-A 3, NTN-TDL-B 4, NTN-TDL-C 2, NTN-TDL-D 3, ITU-PedA 4, ITU-PedB 6, ITU-VehA 6, ITU-VehB 6, GSM-TU6 6, GSM-HT6 6, GSM-RA6 6, HF-LowQuiet 2, HF-LowModerate 2, HF-LowDisturbed 2, HF-MidQuiet 2, HF-MidModerate 2, HF-MidDisturbed 2, HF-MidDisturbedNVIS 2, HF-HighQuiet 2, HF-HighModerate 2, HF-HighDisturbed 2, CCIR520-Good 2, CCIR520-Moderate 2, CCIR520-Poor 2.

  While it runs:
  Alpha, Mu, Max Doppler, Sample Rate, Powers, r_hat, Kappa, Frequency Offset, Gain, Noise Power follow their variables.
  The cmd port takes a dict or pair with the keys alpha, mu, doppler, samp_rate, powers_db, r_hat, kappa, freq_offset, gain_db, noise_db. A malformed command is logged and ignored whole.
  A stream tag alphamu_cmd with that content applies at exactly its sample.
  A gain output cannot be connected under lock(): connect it before the start.
file_format: 1
