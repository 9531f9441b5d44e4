import * as checksums from './checksums.ts';

/** A data set in a GitHub repository, pinned by commit and hash. */
export interface PublicSource {
  repo: string;
  commit: string;
  folder: string;
  /** Lines of `SHA-256  file name`. */
  checksums: string;
  /** The files are zip archives, and these members are the recordings. */
  members?: RegExp;
  column?: string;
  /** Keeps only these rows of a CSV file. */
  rows?: RegExp;
  /** The longest that a rate may hold before the recording counts as broken off. */
  maxStepS: number;
  /** How many traces it gives to its domain. */
  count: number;
  credit: string;
  licence: string;
}

export interface PublicDomain {
  name: string;
  windowS: number;
  /** The domain's mean in He et al., before scaling. */
  meanMbps: number;
  scale?: number;
  sources: PublicSource[];
}

export const publicDomains: PublicDomain[] = [
  {
    name: 'fcc',
    windowS: 120,
    meanMbps: 1.3,
    sources: [
      {
        repo: 'confiwent/Real-world-bandwidth-traces',
        commit: 'd28c4fd48d0e358db024cc0217b111c070815fa7',
        folder: 'fcc_ori/cooked_traces',
        checksums: checksums.fcc,
        maxStepS: 5,
        count: 85,
        credit:
          'FCC, Measuring Broadband America (2016), in the form of Pensieve (Mao, Netravali and Alizadeh, SIGCOMM 2017)',
        licence: 'MIT, copyright 2023 Nuowen Kan',
      },
    ],
  },
  {
    name: 'starlink',
    windowS: 60,
    meanMbps: 15.2,
    scale: 0.125,
    sources: [
      {
        repo: 'sys-uos/Starlink-on-the-Autobahn',
        commit: '2eec78c93b65f61970f91e1541d603453f3dce4b',
        folder: 'Data/Autobahn',
        checksums: checksums.starlink,
        members: /^throughput\.csv$/,
        column: 'upload',
        maxStepS: 2,
        count: 19,
        credit:
          'Laniewski, Lanfer and Aschenbruck, "Measuring Mobile Starlink Performance: A Comprehensive Look", IEEE OJCOMS 2025',
        licence: 'CC BY-SA 4.0',
      },
    ],
  },
  {
    name: '4g',
    windowS: 120,
    meanMbps: 18.1,
    sources: [
      {
        repo: 'NYU-METS/Main',
        commit: '886c73b1398457ba5f87faefe7a9ea3755e713f7',
        folder: 'Sample_Traces',
        checksums: checksums.newYork,
        maxStepS: 1,
        count: 25,
        credit:
          'Mei, Hu, Cao, Liu, Han, Li and Li, "Realtime Mobile Bandwidth Prediction using LSTM Neural Networks", PAM 2019',
        licence: 'ODbL 1.0 (database), DbCL 1.0 (contents)',
      },
      {
        repo: 'UMass-LIDS/sabre',
        commit: '09b03bb0f4f90660a2504a6b2fb48d2f06333706',
        folder: 'example/mmsys18/4Glogs',
        checksums: checksums.ghent,
        maxStepS: 10,
        count: 25,
        credit:
          'van der Hooft et al., "HTTP/2-Based Adaptive Streaming of HEVC Video over 4G/LTE Networks", IEEE Communications Letters 2016',
        licence: 'BSD 2-Clause, copyright 2018 Kevin Spiteri, for the repository, which names no licence for the logs',
      },
    ],
  },
  {
    name: '5g',
    windowS: 120,
    meanMbps: 31.7,
    sources: [
      {
        repo: 'uccmisl/5Gdataset',
        commit: '306d92eba81cb4f1195d8b8eba625666a02a10ec',
        folder: '',
        checksums: checksums.cork,
        members: /^5G-production-dataset\/Download\/.*\.csv$/,
        // On 5G and downloading: an idle phone's rate says nothing of the link.
        rows: /,5G,.*,D,/,
        maxStepS: 4,
        count: 50,
        credit:
          'Raca, Leahy, Sreenan and Quinlan, "Beyond Throughput, The Next Generation: A 5G Dataset with Channel and Context Metrics", MMSys 2020',
        licence: 'GPL-3.0',
      },
    ],
  },
];
