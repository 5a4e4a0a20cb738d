/** The sections, menu items and attachments of every lab, a row each. */

import type { Action, Attachment, Section } from "./api.ts";
import { acceptDrops, DATA_SECTION } from "./data/section.ts";
import { SHARE_ACTIONS } from "./sharing/actions.ts";
import { DOWNLOAD_ACTIONS } from "./sharing/downloads.ts";
import { restoreLab } from "./sharing/restore.ts";

export const SECTIONS: Section[] = [DATA_SECTION];

export const ACTIONS: Action[] = [...SHARE_ACTIONS, ...DOWNLOAD_ACTIONS];

export const ATTACHMENTS: Attachment[] = [acceptDrops, restoreLab];
