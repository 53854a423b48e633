import { posix } from 'node:path';

const BACKUP_FILE =
  /[~#]$|^\.[#_]|[._ -](bak|backup|old|orig|save|saved|sav|swp|tmp|copy|rpmsave|rpmnew|dpkg-\w+)[ (]*\d*\)?(\.\w+)?$|^copy of |(\.(properties|cfg|att?r|b?sh)|^etbfile)[._-]?\d[\d._-]*$/i;
const BACKUP_FOLDER = /(^|\/)(\.git|\.svn|\.snapshots?|node_modules|backups?|bak|old|[^/]+\.(bak|old|orig))\//i;
const OTHER_CONTENT =
  /\.(jar|war|class|zip|gz|tar|so|dll|exe|[ao]|png|gif|jpe?g|svg|ico|pdf|html?|css|m?js|ts|json|xml|xsd|xslt?|wsdl|idl|java|[ch]|cpp|cbl|cpy|md|log|out|trc|pid|pem|jks|p12|ttf|woff2?|mf)(\.\d+)*$/i;

export const isBackup = (path: string) => BACKUP_FILE.test(posix.basename(path)) || BACKUP_FOLDER.test(path);
export const hasOtherContent = (path: string) => OTHER_CONTENT.test(path);
export const hasConfigName = (path: string) => /\.(properties|cfg|att?r)$/i.test(path);
export const hasScriptName = (path: string) => /\.(sh|bsh|bash|ksh|csh|bat|cmd)$/i.test(path);
export const isBatchFile = (path: string) => /\.(bat|cmd)$/i.test(path);
export const isStopOrTrace = (path: string) =>
  /(?<!non-?)stop|shutdown|(?<!s)kill|trace(?!r|ab)/i.test(posix.basename(path));
