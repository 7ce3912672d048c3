/** What every part of Copse's public API shares. */
package io.copse;
