# Generated from the tables of parameters and profiles: python3 -m grc.generate
id: alphamu_selective_channel_cc
label: Alpha-Mu Selective Fading Channel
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
  default: EVA
  options:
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
  - from-track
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
- domain: message
  id: cmd
  optional: true
outputs:
- domain: stream
  dtype: complex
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
- ${ 'r_hat must be from 1e-24 to 1e+24.' and (r_hat is None or 1e-24 <= r_hat <= 1e+24) }
- ${ 'Seed must be a whole number from 0 to 2**64 - 1.' and (seed is None or 0 <= seed <= 18446744073709551615 and seed % 1 == 0) }
- ${ 'Window must be a whole number from 16 to 65536.' and (16 <= window <= 65536 and window % 1 == 0) }
- ${ 'Kappa must be from 0 to 1000, or inf.' and (kappa is None or all(0 <= x <= 1000 or x == float('inf') for x in __import__('numpy').ravel(kappa))) }
- ${ 'LOS Doppler must be from -1 to 1.' and (los_doppler is None or all(-1 <= x <= 1 for x in __import__('numpy').ravel(los_doppler))) }
- ${ 'Frequency Offset must be from -0.5 to 0.5 times samp_rate.' and (all(-0.5 * samp_rate <= x <= 0.5 * samp_rate for x in freq_offset)) }
- ${ 'Gain must be from -300 to 300.' and (-300 <= gain_db <= 300) }
- ${ 'Shadowing must be from 0 to 20.' and (0 <= shadow_db <= 20) }
- ${ 'Shadowing Length must be from 1 to 1e+09.' and (1 <= shadow_periods <= 1000000000.0) }
- ${ 'Noise Power must be from -300 to 300.' and (noise_db is None or -300 <= noise_db <= 300) }
- ${ 'Method must be one of rank, inverse, classical, exact.' and (method in ['rank', 'inverse', 'classical', 'exact']) }
- ${ 'Phase must be one of uniform, none, rayleigh.' and (phase in ['uniform', 'none', 'rayleigh']) }
- ${ 'Mixture must be one of stream, once.' and (mixture in ['stream', 'once']) }
- ${ 'Spectrum must be one of jakes, flat, gaussian.' and (spectrum in ['jakes', 'Jakes', 'flat', 'gaussian']) }
- ${ 'Profile must be one from its list.' and (profile.lower() in ['epa', 'eva', 'etu', 'tdla30', 'tdlb100', 'tdlc300', 'tdl-a', 'tdl-b', 'tdl-c', 'tdl-d', 'tdl-e', 'tdld30', 'tdlc60', 'ntn-tdl-a', 'ntn-tdl-b', 'ntn-tdl-c', 'ntn-tdl-d', 'itu-peda', 'itu-pedb', 'itu-veha', 'itu-vehb', 'gsm-tu6', 'gsm-ht6', 'gsm-ra6', 'hf-lowquiet', 'hf-lowmoderate', 'hf-lowdisturbed', 'hf-midquiet', 'hf-midmoderate', 'hf-middisturbed', 'hf-middisturbednvis', 'hf-highquiet', 'hf-highmoderate', 'hf-highdisturbed', 'ccir520-good', 'ccir520-moderate', 'ccir520-poor', 'custom', 'from-track']) }
- ${ 'Delays must list from 1 to 128 paths.' and (profile.lower() != 'custom' or 1 <= len(delays) <= 128) }
- ${ 'Gain Outputs must be from 0 to 512.' and (0 <= gain_outputs <= 512) }
templates:
  imports: from gnuradio import alphamu
  make: |-
    alphamu.selective_channel_cc(
        alpha=(${alpha}),
        mu=(${mu}),
        doppler=${ doppler or None },
        samp_rate=${samp_rate},
    % if profile().lower() not in ('custom', 'from-track'):
        profile=${profile},
    % endif
    % if profile().lower() == 'custom':
        delays=(${delays}),
    % endif
    % if profile().lower() == 'custom':
        powers_db=(${powers_db}),
    % endif
        normalize=${normalize},
        delay_spread=${ delay_spread or None },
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
        shadow_db=${shadow_db},
        shadow_periods=${shadow_periods},
    % if track not in ('', repr(''), repr('None')):
        track=(${track}) or None,
    % endif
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
  - set_shadow_db(${shadow_db})
  - |
    % if track and not (isinstance(track(), str) and track == repr(track())):
    self.${id}.set_track((${track}) or None)\
    % endif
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
  - '#include <gnuradio/alphamu/selective_channel_cc.h>'
  - '#include <cmath>'
  declarations: |
    alphamu::selective_channel_cc::sptr ${id};
    % if track() not in (None, '', 'None'):
    <% from gnuradio.alphamu._cpp_source import track_function %>\
    ${ track_function(f'{id}_track', track(), track._param.parent_flowgraph.grc_file_path) }
    % endif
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
        alphamu_options.shadow_db = ${ shadow_db };
        alphamu_options.shadow_periods = ${ shadow_periods };
    % if track() not in (None, '', 'None'):
        alphamu_options.track = ${id}_track();
    % endif
    % if noise_db() is not None:
        alphamu_options.noise_db = ${ 'std::nullopt' if noise_db() is None else noise_db };
    % endif
        alphamu_options.move_tags = ${ str(move_tags()).lower() };
        alphamu_options.follow_time = ${ str(follow_time()).lower() };
        alphamu::delay_profile alphamu_profile;
    % if profile().lower() == 'custom':
        alphamu_profile = { ${ '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in delays()) }, ${ '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in powers_db()) }, ${ str(normalize()).lower() } };
    % endif
    % if delay_spread() is not None:
        alphamu_profile.delay_spread = ${delay_spread};
    % endif
    % if profile().lower() not in ('custom', 'from-track') and profile().lower() != 'flat':
        alphamu_profile = alphamu::named_profile("${profile()}", ${ str(normalize()).lower() }, ${ 'std::nullopt' if delay_spread() is None else delay_spread });
    % endif
        this->${id} = alphamu::selective_channel_cc::make(
            ${ str(alpha)[1:-1] if len(alpha()) == 1 and alpha.startswith('[') else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in alpha()) },
            ${ str(mu)[1:-1] if len(mu()) == 1 and mu.startswith('[') else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in mu()) },
            ${ 'alphamu::profile_doppler(alphamu_profile)' if doppler() is None else doppler },
            ${ samp_rate },
            alphamu_profile,
            alphamu_options);
    }
  callbacks:
  - set_alpha(${ str(alpha)[1:-1] if len(alpha()) == 1 and alpha.startswith('[') else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in alpha()) })
  - set_mu(${ str(mu)[1:-1] if len(mu()) == 1 and mu.startswith('[') else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in mu()) })
  - set_r_hat(${ 'std::nullopt' if r_hat() is None else r_hat })
  - set_kappa(${ 'std::nullopt' if kappa() is None else 'alphamu::per_path' + '{ %s }' % ', '.join(repr(float(x)).replace('inf', 'INFINITY') for x in kappa()) if hasattr(kappa(), '__len__') else 'INFINITY' if str(kappa()) == 'inf' else kappa })
  - set_gain_db(${ gain_db })
  - set_shadow_db(${ shadow_db })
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
  This block passes a signal along several paths, each with its own delay and its own fading, and adds up what arrives. The echoes make the fading differ from one frequency to another. One sample comes out for each that goes in. The whole signal comes out a few samples late, and the block's method latency() says how many.

  Three numbers shape the fading: Alpha, Mu and Kappa. For Rayleigh fading, set Alpha to 2, Mu to 1 and Kappa to 0. For Rice fading, raise Kappa. For Nakagami-m fading, set Alpha to 2 and Mu to m. For Weibull fading, set Mu to 1. Fades get deeper as Alpha times Mu falls.

  GRC marks a value that is outside its own range. If values do not suit one another, the flowgraph stops as it starts, with a message that names them.

  Fields on the General tab:

  Alpha: The nonlinearity of the medium; alpha = 2 with mu = 1 is Rayleigh fading. It may be from 0.1 to 50.

  Mu: The number of clusters of reflected waves, which need not be whole; more make deep fades rarer. It may be from 0.05 to 200.

  Max Doppler (Hz): The maximum Doppler shift; at 0 the gain is one random constant. It may be from 0 to 0.5 times samp_rate.

  Sample Rate (Hz): The sample rate; at 1, frequencies are in cycles per sample and delays are in samples. It may be from 1e-12 to 1e+15.

  Profile: The name of a standard delay profile, which takes the place of delays and powers_db. Choose custom to type your own Delays and Powers, or from-track to take the paths from the Track.

  Delays (s): The delay of each path, which may come to at most 65536 samples. Type a list in seconds, such as [0, 310e-9], of at most 128 paths.

  Powers (dB): The mean power of each path, including its line of sight. It may be from -200 to 60.

  Delay Spread (s): The RMS delay spread, for those profiles whose delays scale with it, such as TDL-A. It may be from 1e-12 to 1e+06.

  Seed: The seed of the fading, the shadowing and the noise, so give each independent channel its own; None draws one. It may be from 0 to 2**64 - 1.

  Method: How the fading is made; every method has the exact distribution, and 'exact' also has the true rate of deep fades. The method classical needs a Mu that is a multiple of 0.5. The method exact needs a Mu of 0.5, or of 0.57 or more.

  Kappa: The power of the line of sight over that of the reflections, which is Rice's K at alpha = 2 and mu = 1; at inf the gain does not fade. It may be from 0 to 1000, or inf. Type infinity as float('inf').

  Gain (dB): A constant gain; a negative value is a path loss. It may be from -300 to 300.

  Noise Power (dB): The power of the white noise added at each output, where 0 dB is a power of 1; None adds no noise. It may be from -300 to 300.

  Move Tags: Whether stream tags are delayed by the latency, as the signal is; turn it off for length tags and bursts.

  Fields on the Advanced tab:

  Normalize Powers: Whether the paths' powers are scaled to add up to 1.

  r_hat: The level of the envelope R, as the alpha-th root of the mean of R to the power alpha; None holds the mean power at 1. It may be from 1e-24 to 1e+24.

  Phase: How the phase moves: 'uniform' steadies as mu rises, 'rayleigh' moves as fast as in Rayleigh fading, and 'none' gives a real gain.

  Mixture: Whether the methods 'rank' and 'inverse' choose between the two multiples of 0.5 around mu again and again ('stream'), or once for each seed ('once').

  Window (periods): The length of the blocks in which the method 'rank' works, in Doppler periods. It may be from 16 to 65536.

  Spectrum: The shape of the Doppler spectrum; for 'gaussian', doppler is twice the standard deviation.

  LOS Doppler: The Doppler shift of the line of sight, as a fraction of doppler. It may be from -1 to 1.

  Frequency Offset (Hz): A frequency shift of the whole path, line of sight and reflections alike. It may be from -0.5 to 0.5 times samp_rate.

  Follow Time Tags: Whether the channel's clock follows rx_time and tx_time tags, so that it runs on between bursts.

  Fields on the Movement tab:

  Shadowing (dB): The standard deviation of the log-normal shadowing that all paths and links share. It may be from 0 to 20.

  Shadowing Length (periods): The number of wavelengths travelled, or Doppler periods, after which the shadowing's correlation has fallen to 1/e. It may be from 1 to 1e+09.

  Track: A table of how gain, delay, frequency and phase change in time, or the name of its file. Leave it blank for no track. The section on moving channels, below, says more.

  Paths:

  Alpha, Mu, Delays, Powers, Kappa, LOS Doppler and Frequency Offset each take a list with one value for each path. If you give one Kappa, it applies to the first path, and the other paths have no line of sight. If Kappa or LOS Doppler is None, the profile's own value is used.

  The HF profiles, whose names begin with HF or CCIR520, have their own Doppler spread. Set Max Doppler to None to use it. Their own spectrum is gaussian, and that of every other profile is jakes. To use another spectrum, choose it from the Spectrum menu.

  Gain Outputs adds outputs that carry the gains of the paths, for a plot or an ideal equaliser. They are one for each path, in the order of the paths, and there cannot be more of them than there are gains.

  These are the profiles, each with its number of paths: EPA (7), EVA (9), ETU (9), TDLA30 (12), TDLB100 (12), TDLC300 (12), TDL-A (23), TDL-B (23), TDL-C (24), TDL-D (13), TDL-E (14), TDLD30 (10), TDLC60 (12), NTN-TDL-A (3), NTN-TDL-B (4), NTN-TDL-C (2), NTN-TDL-D (3), ITU-PedA (4), ITU-PedB (6), ITU-VehA (6), ITU-VehB (6), GSM-TU6 (6), GSM-HT6 (6), GSM-RA6 (6), HF-LowQuiet (2), HF-LowModerate (2), HF-LowDisturbed (2), HF-MidQuiet (2), HF-MidModerate (2), HF-MidDisturbed (2), HF-MidDisturbedNVIS (2), HF-HighQuiet (2), HF-HighModerate (2), HF-HighDisturbed (2), CCIR520-Good (2), CCIR520-Moderate (2), CCIR520-Poor (2).

  Moving channels:

  A track is a table of how the channel changes in time, as it does on a drive or during a satellite's pass. Choose its CSV or .npz file in the Track field; the command 'gr-alphamu track' writes ready-made ones. Or set Track Source to a Python expression, and type one such as alphamu.tracks.clock_offset(20, 2.4e9, 60).

  If Profile is from-track, the track's own paths are the channel's. They do not fade unless you give a Kappa, and one Kappa then applies to all of them.

  If the flowgraph's output language is C++, GRC writes the track's values into the program, so generate it again whenever the track changes. The track may then hold at most 250,000 numbers.

  Changing the channel while it runs:

  These fields follow their variables, so a slider can drive them: Alpha, Mu, Max Doppler, Sample Rate, Powers, r_hat, Kappa, Frequency Offset, Gain, Shadowing, Track and Noise Power. A new track starts at its own time 0.

  The cmd port takes a message with new values, as a PMT dictionary or pair. Its keys may be alpha, mu, doppler, samp_rate, powers_db, r_hat, kappa, freq_offset, gain_db, shadow_db, track and noise_db. If any part of a message is wrong, the block logs the reason and ignores the whole message.

  To change values at an exact sample, put the same dictionary in a stream tag with the key alphamu_cmd on that sample.

  Connect any gain output before the flowgraph starts. It cannot be connected later, between lock() and unlock().
file_format: 1
